using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.Adjustment;

public class FillingTests
{
    [Theory]
    [InlineData("disaggregation_sum", false)]
    [InlineData("disaggregation_average", true)]
    public void Disaggregation_matches_gretl(string name, bool averages)
    {
        var reference = Reference.Load(name);
        var indicators = reference.ColumnsExcept("date", "low");
        double[] totals = [.. reference.Column("low").Where(double.IsFinite)];
        var problem = new Disaggregation(totals, reference.Integer("periods"), averages);
        (string, Disaggregated)[] results =
        [
            ("chow_lin_fixed", problem.ChowLin(indicators, 0.8)),
            ("fernandez", problem.Fernandez(indicators)),
            ("chow_lin_ml", problem.ChowLin(indicators, reference.Number("chow_lin_ml/rho"))),
        ];

        // For averages gretl reports the regression on the indicators' sums.
        var gretlScale = averages ? reference.Integer("periods") : 1;
        foreach (var (key, result) in results)
        {
            reference.Check($"{key}/series", result.Values);
            reference.Check($"{key}/coefficients", result.Fit.Coefficients.Select(value => value / gretlScale));
            reference.Check($"{key}/se", result.Fit.StandardErrors().Select(value => value / gretlScale));
            reference.Check($"{key}/loglik", result.LogLikelihood);
        }

        var likeliest = problem.ChowLin(indicators);
        reference.Check("chow_lin_ml/rho", likeliest.Rho, abs: 1e-3);
        reference.Check("chow_lin_ml/loglik", likeliest.LogLikelihood, abs: 1e-3);
        reference.Check("denton_proportional", problem.DentonProportional(indicators.Column(0).ToArray()));
        reference.Check("denton_additive", problem.DentonAdditive(indicators.Column(0).ToArray()));
    }

    [Fact]
    public void Totals_that_start_after_the_indicator_are_still_met()
    {
        double[] totals = [30, 36, 33];
        double[] indicator = [4, 5, 5, 6, 4, 7, 6, 6, 5, 8, 6, 7];

        var values = new Disaggregation(totals, 3, averages: false, firstRow: 2).DentonProportional(indicator);

        Assert.Equal(30, values[2..5].Sum(), 1e-10);
        Assert.Equal(36, values[5..8].Sum(), 1e-10);
        Assert.Equal(33, values[8..11].Sum(), 1e-10);
    }

    [Fact] // Mean growth 2; the cycle's changes 3, -1, 1 less their mean are 2, -2, 0.
    public void A_splice_has_one_series_growth_and_the_others_surprises() =>
        Assert.Equal([10, 14, 14, 16], Splice.Of([10, 11, 15, 16], [0, 3, 2, 3]).Values);

    [Fact]
    public void Backcasting_recovers_its_coefficients_and_its_bands_cover_the_hidden_values()
    {
        var draws = Enumerable.Range(0, 150).Select(seed => DrawBackcast(new Rng(seed))).ToList();

        var persistence = draws.Average(draw => draw.Fit.Coefficients[0]);
        var slopeCoverage = draws.Average(draw => Covers(draw.Fit.Coefficients[1], draw.Fit.StandardErrors[1], 2));
        double Coverage(IEnumerable<int> rows) =>
            draws.Average(draw => rows.Average(t => Covers(draw.Fit.Values[t], draw.Fit.Deviations[t], draw.Truth[t])));

        Simulate.Check("persistence", persistence, 0.59, 0.61);
        Simulate.Check("coverage of the slope", slopeCoverage, 0.9, 0.99);
        Simulate.Check("coverage of 120 hidden rows", Coverage(Enumerable.Range(0, 120)), 0.91, 0.97);
        Simulate.Check("coverage of 5 hidden rows", Coverage([130, 150, 170, 190, 210]), 0.91, 0.97);
    }

    /// <summary>1 if the 95% band holds the truth, else 0.</summary>
    private static int Covers(double estimate, double deviation, double truth) =>
        Math.Abs(estimate - truth) <= 1.96 * deviation ? 1 : 0;

    /// <summary>Hides the first half of a series with persistence 0.6 and slope 2, and every tenth row after.</summary>
    private static (Backcast Fit, double[] Truth) DrawBackcast(Rng rng)
    {
        var indicator = Simulate.Autoregression(rng, 240, 0.9);
        var truth = Simulate.Noise(rng, 240);
        truth[0] += 5 * indicator[0];
        for (var t = 1; t < truth.Length; t++)
            truth[t] += 0.6 * truth[t - 1] + 2 * indicator[t - 1];

        double[] published = [.. truth.Select((value, t) => t < 120 || t % 10 == 0 ? double.NaN : value)];
        return (Backcast.Of(published, Matrix.FromColumns(indicator)), truth);
    }
}
