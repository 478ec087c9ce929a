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
        var problem = new Disaggregation(
            [.. reference.Column("low").Where(double.IsFinite)],
            reference.Integer("periods"),
            averages
        );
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
        var values = new Disaggregation([30, 36, 33], 3, averages: false, firstRow: 2).DentonProportional([
            4,
            5,
            5,
            6,
            4,
            7,
            6,
            6,
            5,
            8,
            6,
            7,
        ]);
        Assert.All(new[] { 30.0, 36, 33 }.Index(), total =>
            Assert.Equal(total.Item, values.Skip(2 + 3 * total.Index).Take(3).Sum(), 1e-10)
        );
    }

    [Fact] // Mean growth 2; the cycle's changes 3, -1, 1 less their mean are 2, -2, 0.
    public void A_splice_has_one_series_growth_and_the_others_surprises() =>
        Assert.Equal([10, 14, 14, 16], Splice.Of([10, 11, 15, 16], [0, 3, 2, 3]).Values);

    [Fact]
    public void Backcasting_recovers_its_coefficients_and_its_bands_cover_the_hidden_values()
    {
        static (Backcast Fit, double[] Truth) Draw(Rng rng)
        {
            var indicator = Simulate.Autoregression(rng, 240, 0.9);
            var truth = Simulate.Noise(rng, 240);
            truth[0] += 5 * indicator[0];
            for (var t = 1; t < truth.Length; t++)
                truth[t] += 0.6 * truth[t - 1] + 2 * indicator[t - 1];
            return (
                Backcast.Of(
                    [.. truth.Select((value, t) => t < 120 || t % 10 == 0 ? double.NaN : value)],
                    Matrix.FromColumns(indicator)
                ),
                truth
            );
        }
        var draws = Enumerable.Range(0, 150).Select(seed => Draw(new Rng(seed))).ToList();
        Simulate.Check("persistence", draws.Average(draw => draw.Fit.Coefficients[0]), 0.59, 0.61);
        Simulate.Check(
            "coverage of the slope",
            draws.Average(draw => Math.Abs(draw.Fit.Coefficients[1] - 2) <= 1.96 * draw.Fit.StandardErrors[1] ? 1 : 0),
            0.9,
            0.99
        );
        foreach (
            var rows in (int[][])
                [
                    [.. Enumerable.Range(0, 120)],
                    [130, 150, 170, 190, 210],
                ]
        )
        {
            Simulate.Check(
                $"coverage of {rows.Length} hidden rows",
                draws.Average(draw =>
                    rows.Average(t =>
                        Math.Abs(draw.Fit.Values[t] - draw.Truth[t]) <= 1.96 * draw.Fit.Deviations[t] ? 1 : 0
                    )
                ),
                0.91,
                0.97
            );
        }
    }
}
