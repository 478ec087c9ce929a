using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.ForecastTests;

public class ForecastTestTests
{
    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(1, 2, 2)]
    [InlineData(4, 1, 0)]
    [InlineData(4, 2, 2)]
    public void Diebold_Mariano_matches_the_reference(int steps, int power, int entry)
    {
        var reference = Reference.Load("forecast_tests");
        var actual = reference.Column("actual");
        double[] Losses(string model) =>
            [
                .. actual.Zip(reference.Column(model), (outcome, forecast) =>
                    Math.Pow(Math.Abs(outcome - forecast), power)
                ),
            ];
        var gains = Vectors.Subtract(Losses($"small_h{steps}"), Losses($"large_h{steps}"));

        var test = EqualAccuracy.DieboldMariano(gains, steps).Value;

        reference.Check($"h{steps}/diebold_mariano/{entry}/statistic", test.Statistic);
        reference.Check($"h{steps}/diebold_mariano/{entry}/p_two_sided", test.P);
    }

    [Fact] // Exact: centred gains of +-1 give 6 - 2 * 5 < 0 unweighted, and 6 - 5 = 1 with Bartlett's weights.
    public void A_negative_variance_falls_back_on_Bartlett_weights()
    {
        var test = EqualAccuracy.DieboldMariano([2, 0, 2, 0, 2, 0], steps: 2).Value;

        Assert.Equal(6 * Math.Sqrt((7 - 4 + 2 / 6.0) / 6), test.Statistic, 1e-12);
    }

    [Fact]
    public void Samples_that_cannot_support_a_test_give_no_verdict()
    {
        Assert.Null(EqualAccuracy.DieboldMariano([1, 2, 3], 3));
        Assert.Null(EqualAccuracy.DieboldMariano([0.1, 0.1, 0.1], 1));
        Assert.Equal(new AccuracyTestResult(0, 1), EqualAccuracy.DieboldMariano([0, 0, 0], 1));
    }

    [Fact]
    public void The_confidence_set_of_two_models_agrees_with_a_test_of_their_mean_difference()
    {
        var rng = new Rng(3);
        double[][] losses = [Noise(rng, 1000, 0), Noise(rng, 1000, 0.07)];
        var pairwise = EqualAccuracy.DieboldMariano(Vectors.Subtract(losses[0], losses[1]), steps: 1).Value;

        var pValues = ModelConfidenceSet.PValues(losses, steps: 1, new Rng(1));

        Assert.Equal(1, pValues.Max());
        Assert.Equal(pairwise.P, pValues.Min(), 0.05);
    }

    [Fact]
    public void The_confidence_set_keeps_equal_models_at_its_nominal_rate_and_drops_a_bad_one()
    {
        static double[] PValues(int seed)
        {
            var rng = new Rng(seed);
            double[][] losses = [Noise(rng, 120, 0), Noise(rng, 120, 0), Noise(rng, 120, 0), Noise(rng, 120, 1)];
            return ModelConfidenceSet.PValues(losses, steps: 1, rng, resamples: 300);
        }

        var runs = Enumerable.Range(0, 200).Select(PValues).ToArray();

        Assert.InRange(runs.Count(p => p[..3].Min() >= 0.1), 162, 192);
        Assert.All(runs, p => Assert.True(p[3] < 0.1));
    }

    [Fact]
    public void Identical_models_all_stay_in_the_confidence_set()
    {
        var loss = Noise(new Rng(1), 30, 5);

        var pValues = ModelConfidenceSet.PValues([loss, loss, loss], steps: 1, new Rng(1));

        Assert.Equal([1, 1, 1], pValues);
    }

    private static double[] Noise(Rng rng, int count, double mean) =>
        [.. Enumerable.Range(0, count).Select(_ => mean + rng.NextNormal())];
}
