using Archive.Econometrics.Library;

namespace Archive.Econometrics.Tests;

/// <summary>
/// That the public functions hand their arguments to the right estimators, whose own tests go deeper.
/// </summary>
public class LibraryTests
{
    [Fact]
    public void Least_squares_matches_its_peer()
    {
        var reference = Reference.Load("ols");
        double[][] predictors = [reference.Column("ddpi"), reference.Column("realint"), reference.Column("unemp")];

        var fit = Estimate.LeastSquares(predictors, reference.Column("dcons"), neweyWestLags: 4);

        reference.Check("coefficients", fit.Coefficients);
        reference.Check("se/newey_west_4", fit.StandardErrors);
    }

    [Fact]
    public void The_unit_root_test_matches_its_peer()
    {
        var reference = Reference.Load("unit_root");

        var test = Hypothesis.UnitRoot(reference.Column("lgdp"), withTrend: true, lags: 4);

        reference.Check("lgdp/adf/ct/statistic", test.Statistic);
    }

    [Fact]
    public void The_Granger_test_matches_its_peer()
    {
        var reference = Reference.Load("granger");

        var test = Hypothesis.NoGrangerCause(reference.Column("dcons"), reference.Column("dgdp"), lags: 1);

        reference.Check("tests/0/f", test.Statistic);
    }

    [Fact]
    public void Principal_components_match_their_peer()
    {
        var reference = Reference.Load("pca");

        var components = Estimate.Components([.. reference.Names[1..].Select(reference.Column)], count: 2);

        reference.Close(reference.Vector("eigenvalues")[..2], components.Eigenvalues);
        reference.Close(reference.Table("scores").Column(1).ToArray(), components.Scores[1]);
    }

    [Fact]
    public void Seasonal_adjustment_matches_its_peer()
    {
        var reference = Reference.Load("seasonal_quarterly");

        var adjusted = Estimate.SeasonallyAdjusted(reference.Column("y"), periodsPerYear: 4);

        reference.Check("adjusted", adjusted);
    }

    [Fact]
    public void Disaggregation_matches_its_peer()
    {
        var reference = Reference.Load("disaggregation_sum");
        double[] totals = [.. reference.Column("low").Where(double.IsFinite)];

        var series = Estimate.Disaggregated(totals, [reference.Column("exports")], periods: 4);

        reference.Check("chow_lin_ml/series", series, abs: 1e-4);
    }

    [Fact]
    public void Simulated_structure_is_recovered()
    {
        var random = new Random(1);
        double[] Noise(double size) => [.. Enumerable.Range(0, 200).Select(_ => size * (random.NextDouble() - 0.5))];
        double[] Noisy(double[] series, double noise) =>
            [.. series.Zip(Noise(noise), (signal, error) => signal + error)];
        double[][] columns = [Noise(2), Noise(2), Noise(2)];
        var target = Noisy([.. columns[1].Select(value => 1 + 3 * value)], 0.1);

        // Adding zero turns a negative zero into a plain one.
        var slopes = Estimate.Lasso(columns, target).Slopes;
        Assert.Equal([0, 3, 0], slopes.Select(slope => Math.Round(slope, 1) + 0.0));

        var prediction = Estimate.Forest(columns, target, [0, 0.5, 0], trees: 100);
        Assert.Equal(2.5, prediction, tolerance: 0.6);

        double[][] panel = [.. Enumerable.Range(0, 8).Select(_ => Noisy(columns[0], 0.2))];
        var commonality = Estimate.DynamicComponents(panel, shocks: 1).Commonality;
        Assert.Equal(8, commonality.Length);
        Assert.All(commonality, share => Assert.InRange(share, 0.9, 1));

        var accuracy = Hypothesis.EquallyAccurate(Noise(2), Noise(1));
        Assert.True(accuracy.Statistic > 0);
        Assert.True(accuracy.P < 0.001);

        var walk = Simulate.Cumulate(Noise(2).Select(step => step + 0.1));
        var ranks = Hypothesis.CointegratingRank([walk, Noisy(walk, 1)], order: 2);
        Assert.Equal(2, ranks.Count);
        Assert.True(ranks[0].P < 0.001);
        Assert.True(ranks[1].P > 0.01);
    }

    [Fact]
    public void The_turning_points_of_a_sine_wave_are_found()
    {
        double[] wave = [.. Enumerable.Range(0, 26).Select(row => Math.Sin(row * Math.PI / 8))];

        var turns = Estimate.TurningPoints(wave, periodsPerYear: 4);

        Assert.Equal([(4, true), (12, false), (20, true)], turns);
    }

    [Fact]
    public void A_gap_is_named()
    {
        var failure = Assert.Throws<ArgumentException>(() => Hypothesis.UnitRoot([1, double.NaN, 3]));

        Assert.Contains("row 1", failure.Message);
    }

    [Fact]
    public void Unequal_lengths_are_named()
    {
        double[] predictor = [1, 2];

        var failure = Assert.Throws<ArgumentException>(() => Estimate.LeastSquares([predictor], [1, 2, 3]));

        Assert.Contains("same length", failure.Message);
    }

    [Fact]
    public void Too_few_rows_are_named()
    {
        var failure = Assert.Throws<ArgumentException>(() => Estimate.SeasonallyAdjusted([1, 2, 3], 12));

        Assert.Contains("at least", failure.Message);
    }
}
