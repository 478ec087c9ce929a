using Archive.Econometrics.Distributions;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Inference;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Inference;

public class InferenceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Clark_West_matches_the_reference(int steps)
    {
        var reference = Reference.Load("forecast_tests");
        var actual = reference.Column("actual");
        var small = reference.Column($"small_h{steps}");
        var large = reference.Column($"large_h{steps}");
        double[] gains = [.. actual.Select((outcome, t) => MeanTests.ClarkWestGain(outcome, small[t], large[t]))];

        var test = MeanTests.ClarkWest(gains, steps).Value;

        reference.Check($"h{steps}/clark_west/statistic", test.Statistic);
        reference.Check($"h{steps}/clark_west/p", test.P);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Mincer_Zarnowitz_matches_the_reference(int steps)
    {
        var reference = Reference.Load("forecast_tests");

        var test = MincerZarnowitz.Test(reference.Column("actual"), reference.Column($"large_h{steps}"), steps);

        reference.Check($"h{steps}/mincer_zarnowitz/coefficients", [test.Intercept, test.Slope]);
        reference.Check($"h{steps}/mincer_zarnowitz/hac_wald_p", test.Wald.P);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Pesaran_Timmermann_matches_the_reference(int steps)
    {
        var reference = Reference.Load("forecast_tests");
        var happened = reference.Column("actual").Select(outcome => outcome > 0.75);
        var called = reference.Column($"large_h{steps}").Select(forecast => forecast > 0.75);

        var test = PesaranTimmermann.Test([.. happened.Zip(called)]).Value;

        reference.Check($"h{steps}/pesaran_timmermann/statistic", test.Statistic);
        reference.Check($"h{steps}/pesaran_timmermann/p", test.P);
    }

    [Fact]
    public void Quantile_scores_match_the_reference()
    {
        var reference = Reference.Load("scoring_rules");
        var actual = reference.Column("actual");
        var mean = reference.Column("mean");
        var sd = reference.Column("sd");
        var rows = Enumerable.Range(0, actual.Length).ToArray();
        var draws = reference.ColumnsExcept("actual", "mean", "sd");
        var fine = Array.ConvertAll(Midpoints(1000), Normal.Quantile);

        reference.Check("mean_pinball", reference.Vector("levels").Select(MeanPinball));
        reference.Check("crps_sample", rows.Select(SampleCrps));
        reference.Check("crps_normal", rows.Select(NormalCrps), abs: 1e-4);

        double Quantile(int t, double z) => mean[t] + sd[t] * z;
        double MeanPinball(double level) =>
            rows.Average(t => QuantileScores.Pinball(level, Quantile(t, Normal.Quantile(level)), actual[t]));
        double SampleCrps(int t) => QuantileScores.Crps(Midpoints(25), [.. draws.Row(t).Order()], actual[t]);
        double NormalCrps(int t) =>
            QuantileScores.Crps(Midpoints(1000), [.. fine.Select(z => Quantile(t, z))], actual[t]);
        static double[] Midpoints(int count) => [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];
    }

    [Theory]
    [InlineData(6, 0, 0)]
    [InlineData(40, 3, 0)]
    [InlineData(40, 3, 10)]
    [InlineData(600, 12, 1)]
    public void The_tests_agree_with_our_own_least_squares(int rows, int lags, double level)
    {
        var rng = new Rng(7);
        double[] forecasts = [.. Enumerable.Range(0, rows).Select(_ => level + rng.NextNormal())];
        double[] actual = [.. forecasts.Select(forecast => 0.2 + 0.9 * forecast + rng.NextNormal())];
        var errors = Vectors.Subtract(actual, forecasts);
        var line = Ols.Fit(DesignMatrix.WithConstant(Matrix.FromColumns(forecasts)), actual);
        var mean = Ols.Fit(DesignMatrix.Powers(rows, 1), errors);

        var efficiency = MincerZarnowitz.Test(actual, forecasts, lags + 1);
        var bias = MeanTests.StudentT(errors, lags).Value;
        var accuracy = MeanTests.DieboldMariano(errors, lags + 1).Value;

        AssertClose(line.Coefficients[0], efficiency.Intercept);
        AssertClose(line.Coefficients[1], efficiency.Slope);
        AssertClose(line.Wald(Matrix.Identity(2), [0, 1], CovarianceEstimator.NeweyWest(lags)).P, efficiency.Wald.P);
        AssertClose(mean.FTest(.., CovarianceEstimator.NeweyWest(lags)).P, bias.P);
        AssertClose(EqualAccuracy.DieboldMariano(errors, lags + 1).Value.P, accuracy.P);
    }

    [Fact]
    public void Samples_that_cannot_support_a_test_give_no_verdict()
    {
        Assert.Null(MincerZarnowitz.Test([1, 2, 3, 5], [2, 2, 2, 2], 1));
        Assert.Null(MincerZarnowitz.Test([], [], 1));
        Assert.Null(PesaranTimmermann.Test([(true, true), (false, true)]));
        Assert.Null(MeanTests.StudentT([1, 2, 4], lags: 2));
        Assert.Null(MeanTests.StudentT([0.1, 0.1, 0.1], lags: 0));
        Assert.Null(MeanTests.StudentT([0, 0, 0], lags: 0));
        Assert.Null(MeanTests.ClarkWest([0.1, 0.1, 0.1], steps: 2));
        Assert.Null(MeanTests.DieboldMariano([0.1, 0.1, 0.1], steps: 1));
    }

    [Theory]
    [InlineData(new[] { 0.3, 0.5, 0.7, 0.9 }, new[] { 0.1, 0.2, 0.3, 0.4 })] // An exact fit.
    [InlineData(new[] { 0.1, 0.1, 0.1, 0.4, 0.9 }, new[] { 0.3, 0.3, 0.3, 0.7, 0.7 })] // Residuals at one forecast.
    [InlineData(new[] { 0.1, 0.3, 0.1, 0.3 }, new[] { 0.1, 0.2, 0.2, 0.3 })] // Residuals at the mean forecast.
    [InlineData(new[] { 1, 2, 4, 3.0 }, new[] { 1, 2, double.PositiveInfinity, 4 })]
    public void A_regression_with_a_singular_covariance_gives_no_verdict(double[] actual, double[] forecasts) =>
        Assert.Null(MincerZarnowitz.Test(actual, forecasts, steps: 1));

    [Fact]
    public void Equal_losses_are_no_evidence_of_a_difference() =>
        Assert.Equal(new AccuracyTestResult(0, 1), MeanTests.DieboldMariano([0, 0, 0], steps: 1));

    [Fact] // Exact: the squared deviations from 3 add up to 14.
    public void A_sample_is_summed_up()
    {
        double[] values = [6, 1, 3, 2];

        Assert.Equal(2.5, SampleStatistics.Median(values));
        Assert.Equal(1, SampleStatistics.Min(values));
        Assert.Equal(6, SampleStatistics.Max(values));
        AssertClose(Math.Sqrt(14 / 3.0), SampleStatistics.StandardDeviation(values));
    }

    [Fact]
    public void One_value_has_no_standard_deviation() =>
        Assert.Equal(double.NaN, SampleStatistics.StandardDeviation([5]));

    private static void AssertClose(double expected, double actual) =>
        Assert.Equal(expected, actual, tolerance: 1e-9 * Math.Abs(expected));
}
