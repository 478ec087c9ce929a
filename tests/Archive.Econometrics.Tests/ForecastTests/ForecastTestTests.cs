using Archive.Econometrics.Distributions;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.ForecastTests;

public class ForecastTestTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Tests_of_point_forecasts_match_the_reference(int steps)
    {
        var reference = Reference.Load("forecast_tests");
        var actual = reference.Column("actual");
        var small = reference.Column($"small_h{steps}");
        var large = reference.Column($"large_h{steps}");
        var rows = Enumerable.Range(0, actual.Length).ToArray();

        foreach (var (power, entry) in new[] { (1, 0), (2, 2) })
        {
            var verdict = EqualAccuracy
                .DieboldMariano(
                    [
                        .. rows.Select(t =>
                            Math.Pow(Math.Abs(actual[t] - small[t]), power)
                            - Math.Pow(Math.Abs(actual[t] - large[t]), power)
                        ),
                    ],
                    steps
                )
                .Value;
            reference.Check($"h{steps}/diebold_mariano/{entry}/statistic", verdict.Statistic);
            reference.Check($"h{steps}/diebold_mariano/{entry}/p_two_sided", verdict.P);
        }
        var nested = EqualAccuracy
            .ClarkWest([.. rows.Select(t => EqualAccuracy.AdjustedGain(actual[t], small[t], large[t]))], steps)
            .Value;
        reference.Check($"h{steps}/clark_west/statistic", nested.Statistic);
        reference.Check($"h{steps}/clark_west/p", nested.P);
        var efficiency = MincerZarnowitz.Test(actual, large, steps);
        reference.Check($"h{steps}/mincer_zarnowitz/coefficients", [efficiency.Intercept, efficiency.Slope]);
        reference.Check($"h{steps}/mincer_zarnowitz/hac_wald_p", efficiency.Verdict.P);
        var direction = PesaranTimmermann.Test([.. rows.Select(t => (actual[t] > 0.75, large[t] > 0.75))]).Value;
        reference.Check($"h{steps}/pesaran_timmermann/statistic", direction.Statistic);
        reference.Check($"h{steps}/pesaran_timmermann/p", direction.P);
    }

    [Fact] // Exact: centred gains of +-1 give 6 - 2 * 5 < 0 unweighted, and 6 - 5 = 1 with Bartlett's weights.
    public void A_negative_variance_falls_back_on_Bartlett_weights() =>
        Assert.Equal(
            6 * Math.Sqrt((7 - 4 + 2 / 6.0) / 6),
            EqualAccuracy.DieboldMariano([2, 0, 2, 0, 2, 0], 2).Value.Statistic,
            1e-12
        );

    [Fact]
    public void Samples_that_cannot_support_a_test_give_no_verdict()
    {
        Assert.Null(EqualAccuracy.DieboldMariano([1, 2, 3], 3));
        Assert.Null(EqualAccuracy.DieboldMariano([0.1, 0.1, 0.1], 1));
        Assert.Equal(new AccuracyTestResult(0, 1), EqualAccuracy.DieboldMariano([0, 0, 0], 1));
        Assert.Null(MincerZarnowitz.Test([1, 2, 3, 5], [2, 2, 2, 2], 1));
        Assert.Null(MincerZarnowitz.Test([], [], 1));
        Assert.Null(PesaranTimmermann.Test([(true, true), (false, true)]));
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

        reference.Check(
            "mean_pinball",
            reference
                .Vector("levels")
                .Select(level =>
                    rows.Average(t =>
                        QuantileScores.Pinball(level, mean[t] + sd[t] * Normal.Quantile(level), actual[t])
                    )
                )
        );
        reference.Check(
            "crps_sample",
            rows.Select(t => QuantileScores.Crps(Midpoints(25), [.. draws.Row(t).Order()], actual[t]))
        );
        reference.Check(
            "crps_normal",
            rows.Select(t =>
                QuantileScores.Crps(Midpoints(1000), [.. fine.Select(z => mean[t] + sd[t] * z)], actual[t])
            ),
            abs: 1e-4
        );

        static double[] Midpoints(int count) => [.. Enumerable.Range(0, count).Select(i => (i + 0.5) / count)];
    }

    [Fact]
    public void The_confidence_set_of_two_models_agrees_with_a_test_of_their_mean_difference()
    {
        var rng = new Rng(3);
        double[][] losses = [Noise(rng, 1000, 0), Noise(rng, 1000, 0.07)];
        var pValues = ModelConfidenceSet.PValues(losses, 1, new Rng(1));
        Assert.Equal(1, pValues.Max());
        Assert.Equal(
            EqualAccuracy.DieboldMariano(Vectors.Subtract(losses[0], losses[1]), 1).Value.P,
            pValues.Min(),
            0.05
        );
    }

    [Fact]
    public void The_confidence_set_keeps_equal_models_at_its_nominal_rate_and_drops_a_bad_one()
    {
        var runs = Enumerable
            .Range(0, 200)
            .Select(seed => new Rng(seed))
            .Select(rng =>
                ModelConfidenceSet.PValues(
                    [Noise(rng, 120, 0), Noise(rng, 120, 0), Noise(rng, 120, 0), Noise(rng, 120, 1)],
                    1,
                    rng,
                    300
                )
            )
            .ToArray();
        Assert.InRange(runs.Count(p => p[..3].Min() >= 0.1), 162, 192);
        Assert.All(runs, p => Assert.True(p[3] < 0.1));
    }

    [Fact]
    public void Identical_models_all_stay_in_the_confidence_set()
    {
        var loss = Noise(new Rng(1), 30, 5);
        Assert.Equal([1, 1, 1], ModelConfidenceSet.PValues([loss, loss, loss], 1, new Rng(1)));
    }

    private static double[] Noise(Rng rng, int count, double mean) =>
        [.. Enumerable.Range(0, count).Select(_ => mean + rng.NextNormal())];
}
