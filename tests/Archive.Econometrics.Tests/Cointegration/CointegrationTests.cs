using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Cointegration;

public class CointegrationTests
{
    private const int Row1983 = 36;

    private static readonly Dictionary<string, DeterministicTerms> Terms = new()
    {
        ["none"] = new(JohansenCase.None),
        ["restricted_constant"] = new(JohansenCase.RestrictedConstant),
        ["unrestricted_constant"] = new(JohansenCase.Constant),
        ["restricted_trend"] = new(JohansenCase.RestrictedTrend),
        ["unrestricted_trend"] = new(JohansenCase.Trend),
        ["restricted_constant_seasonal"] = new(JohansenCase.RestrictedConstant) { Seasons = 4 },
        ["restricted_level_shift"] = new(JohansenCase.RestrictedConstant) { Breaks = [Row1983] },
        ["restricted_trend_level_shift"] = new(JohansenCase.RestrictedTrend) { Breaks = [Row1983] },
        ["restricted_broken_trend"] = new(JohansenCase.RestrictedTrend) { Breaks = [Row1983], BreaksTrend = true },
    };

    public static TheoryData<string> Cases => [.. Terms.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Rank_statistics_and_p_values_match_gretl(string name)
    {
        var reference = Reference.Load("johansen");
        var system = Danish(reference, name);
        reference.Check($"{name}/eigenvalues", system.Canonical.Squares);
        reference.Check($"{name}/trace", Enumerable.Range(0, 4).Select(system.Trace));
        reference.Check($"{name}/max_eigenvalue", Enumerable.Range(0, 4).Select(system.MaxEigenvalue));
        if (Terms[name].Breaks.Count > 0)
            return;
        var tests = RankTest.All(system, new Rng(0));
        reference.Check($"{name}/trace_p", tests.Select(test => test.TraceP), abs: 1e-3);
        reference.Check($"{name}/max_eigenvalue_p", tests.Select(test => test.MaxEigenvalueP), abs: 1e-3);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Error_correction_models_and_their_forecasts_match_gretl_and_statsmodels(string name)
    {
        var reference = Reference.Load("vecm");
        foreach (var rank in (int[])[1, 2])
        {
            var model = new Vecm(Danish(reference, name), rank);
            var key = $"{name}_rank{rank}";
            reference.Check($"{key}/beta", model.Beta);
            reference.Check($"{key}/alpha", model.Alpha);
            reference.Check($"{key}/gamma", model.Gamma);
            reference.Check($"{key}/levels_var", model.LevelsVar);
            reference.Check($"{key}/sigma", model.Sigma);
            reference.Check($"{key}/loglik", model.LogLikelihood);
            reference.Check($"{key}/last_residual", model.Residuals.Row(model.Residuals.Rows - 1));
            if (reference[key]["forecasts_h1_to_4"] is not null)
                reference.Check($"{key}/forecasts_h1_to_4", model.Forecast(4));

            // Fed its own residuals, the model must retrace the sample, deterministic terms and all.
            reference.Close(
                model.System.Levels.Data,
                model.Continue(model.System.Levels.Slice(..2, ..), 2, model.Residuals).Data
            );
        }
    }

    [Fact]
    public void At_full_rank_it_is_the_VAR_of_statsmodels()
    {
        var reference = Reference.Load("var");
        var levels = reference.ColumnsExcept("date");
        var terms = new DeterministicTerms(JohansenCase.Constant);
        var orders = VarOrder.Compare(levels, 8, terms);
        foreach (
            var (key, criterion) in new[] { ("aic", Criterion.Aic), ("bic", Criterion.Bic), ("hqic", Criterion.Hq) }
        )
        {
            reference.Close(reference.Vector($"criteria/{key}")[1..], orders.Select(order => order.Value(criterion)));
            reference.Check($"selected/{key}", VarOrder.Choose(orders, criterion));
        }

        var model = new Vecm(new Johansen(levels, 2, terms), 3);
        var responses = model.Responses(Cholesky.Of(200.0 / 193 * model.Sigma).Lower, 12);
        reference.Check("forecasts_h1_to_8", model.Forecast(8));
        reference.Check("cholesky_responses", responses.SelectMany(response => response.Transpose().Data));
        reference.Check(
            "fevd",
            Econometrics
                .CommonTrends.StructuralShocks.VarianceShares(responses[..12])
                .SelectMany(shares => shares.Transpose().Data)
        );
    }

    [Fact] // Oliveira Júnior and others, table 2, from the surface of Johansen, Mosconi and Nielsen: a shift in level at row 36 of 61.
    public void Simulated_critical_values_with_a_break_match_the_published_ones()
    {
        var limits = BreakLimits.Of(Terms["restricted_level_shift"], 61, 3, new Rng(0));
        double[] published = [13.03, 26.76, 44.37];
        for (var i = 0; i < 3; i++)
            Simulate.Check(
                $"5% critical value for {i + 1} trends",
                limits[i].Trace.Critical.FivePercent,
                0.95 * published[i],
                1.05 * published[i]
            );
    }

    [Theory]
    [InlineData("restricted_level_shift", 0, 0)]
    [InlineData("restricted_trend_level_shift", 0.5, 0)]
    [InlineData("restricted_broken_trend", 0.5, -0.8)]
    public void With_a_break_the_trace_test_keeps_its_size_and_finds_the_rank(
        string name,
        double slope,
        double slopeChange
    )
    {
        var terms = Terms[name] with { Breaks = [120] };
        var limits = BreakLimits.Of(terms, 200, 3, new Rng(0));
        Johansen Draw(Rng rng, double persistence)
        {
            double[][] parts =
            [
                Simulate.Autoregression(rng, 200, 1),
                Simulate.Autoregression(rng, 200, 1),
                Simulate.Autoregression(rng, 200, persistence),
            ];
            return new(
                Matrix.Create(200, 3, (t, j) =>
                    parts[j][t]
                    + (j == 2 ? parts[0][t] : 0)
                    + slope * t
                    + (t >= 120 ? 5 * j + slopeChange * (t - 120) : 0)
                ),
                2,
                terms
            );
        }
        Simulate.Rate($"{name} size", 500, 0.03, 0.095, rng => limits[2].Trace.P(Draw(rng, 1).Trace(0)) < 0.05);
        Simulate.Rate($"{name} finds rank 1", 200, 0.88, 1, rng =>
            Draw(rng, 0.4) is var system
            && limits[2].Trace.P(system.Trace(0)) < 0.05
            && limits[1].Trace.P(system.Trace(1)) >= 0.05
        );
    }

    [Fact]
    public void A_series_that_is_the_sum_of_two_others_is_named()
    {
        double[] first = Simulate.Autoregression(new Rng(1), 60, 1),
            second = Simulate.Autoregression(new Rng(2), 60, 1);
        var levels = Matrix.FromColumns(first, second, [.. first.Zip(second, (a, b) => a + b)]);
        var failure = Assert.Throws<EstimationException>(() => new Johansen(levels, 2, Terms["none"]));
        Assert.Equal((EstimationException.Collinear, 2), (failure.Code, failure.Column));
    }

    private static Johansen Danish(Reference reference, string name) =>
        new(reference.Columns("LRM", "LRY", "IBO", "IDE"), 2, Terms[name]);
}
