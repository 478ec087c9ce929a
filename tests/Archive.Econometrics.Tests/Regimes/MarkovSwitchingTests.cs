using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regimes;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Regimes;

public class MarkovSwitchingTests
{
    [Theory]
    [InlineData("markov_gnp", "mean", 1, 1, false)]
    [InlineData("markov_gnp", "mean_variance", 1, 1, true)]
    [InlineData("markov_gnp", "intercept_common_slope", 2, 1, false)]
    [InlineData("markov_fedfunds", "intercept_slope", 2, 2, false)]
    [InlineData("markov_fedfunds", "intercept_slope_variance", 2, 2, true)]
    public void Probabilities_and_the_best_optimum_match_statsmodels(
        string name,
        string key,
        int columns,
        int switching,
        bool varianceSwitches
    )
    {
        var reference = Reference.Load(name);
        var design = DesignMatrix.WithConstant(reference.Columns("y_lag"));
        var target = reference.Column("y");
        Regime Given(string at, int regime) =>
            new(
                [reference.Number($"{at}/intercept/{regime}"), reference.Number($"{at}/slope/{regime}")],
                reference.Number($"{at}/variance/{regime}"),
                reference.Number($"{at}/transition/{regime}/{regime}")
            );

        var filter = new RegimeFilter(design, target).Run(Given(key + "/fixed", 0), Given(key + "/fixed", 1));
        reference.Check(key + "/fixed/loglik", filter.LogLikelihood);
        reference.Check(key + "/fixed/filtered_regime0", filter.Filtered);
        reference.Check(key + "/fixed/smoothed_regime0", filter.Smoothed);
        reference.Check(key + "/fixed/next_regime_probabilities", filter.Ahead(1));
        reference.Check(key + "/fixed/expected_durations", filter.Regimes.Select(regime => regime.ExpectedDuration));

        var fit = MarkovSwitching.Fit(design.Slice(.., ..columns), target, switching, varianceSwitches);
        reference.Check(key + "/ml/loglik", fit.LogLikelihood, abs: 1e-4);
        IEnumerable<double> Flat(IEnumerable<Regime> regimes) =>
            regimes
                .OrderBy(regime => regime.Stay)
                .SelectMany(regime => regime.Coefficients[..columns].Append(regime.Variance).Append(regime.Stay));
        reference.Close(Flat([Given(key + "/ml", 0), Given(key + "/ml", 1)]), Flat(fit.Regimes), abs: 5e-3);
    }

    [Fact]
    public void A_huge_outlier_in_tiny_units_leaves_every_probability_defined()
    {
        var rng = new Rng(2);
        double[] target = [.. Enumerable.Range(0, 120).Select(t => 1e-9 * (t == 80 ? -500 : rng.NextNormal()))];

        var fit = MarkovSwitching.Fit(DesignMatrix.Powers(120, 1), target, 1, varianceSwitches: true);

        Assert.Equal(120, fit.Smoothed.Length);
        Assert.All(fit.Smoothed, probability => Assert.InRange(probability, 0, 1));
        Assert.Equal(1, fit.Smoothed[80], 1e-6);
    }
}
