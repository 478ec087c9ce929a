using Archive.Econometrics.Cointegration;
using Archive.Econometrics.CommonTrends;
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
            var levels = model.System.Levels;
            var retraced = model.Continue(levels.Slice(..2, ..), 2, model.Residuals);
            reference.Close(levels.Data, retraced.Data);
        }
    }

    [Fact]
    public void The_criteria_for_the_order_are_those_of_statsmodels()
    {
        var reference = Reference.Load("var");
        (string, Criterion)[] criteria = [("aic", Criterion.Aic), ("bic", Criterion.Bic), ("hqic", Criterion.Hq)];

        var orders = VarOrder.Compare(reference.ColumnsExcept("date"), 8, new(JohansenCase.Constant));

        foreach (var (key, criterion) in criteria)
        {
            reference.Close(reference.Vector($"criteria/{key}")[1..], orders.Select(order => order.Value(criterion)));
            reference.Check($"selected/{key}", VarOrder.Choose(orders, criterion));
        }
    }

    [Fact]
    public void At_full_rank_it_is_the_VAR_of_statsmodels()
    {
        var reference = Reference.Load("var");
        var system = new Johansen(reference.ColumnsExcept("date"), 2, new(JohansenCase.Constant));

        var model = new Vecm(system, 3);
        var unbiasedSigma = 200.0 / 193 * model.Sigma;
        var responses = model.Responses(Cholesky.Of(unbiasedSigma).Lower, 12);
        var shares = StructuralShocks.VarianceShares(responses[..12]);

        reference.Check("forecasts_h1_to_8", model.Forecast(8));
        reference.Check("cholesky_responses", responses.SelectMany(response => response.Transpose().Data));
        reference.Check("fevd", shares.SelectMany(share => share.Transpose().Data));
    }

    // Oliveira Júnior and others, table 2, from the surface of Johansen, Mosconi and Nielsen: a shift in level at row
    // 36 of 61.
    [Fact]
    public void Simulated_critical_values_with_a_break_match_the_published_ones()
    {
        double[] published = [13.03, 26.76, 44.37];

        var limits = BreakLimits.Of(Terms["restricted_level_shift"], 61, 3, new Rng(0));

        for (var i = 0; i < 3; i++)
        {
            var critical = limits[i].Trace.Critical.FivePercent;
            Simulate.Check($"5% critical value for {i + 1} trends", critical, 0.95 * published[i], 1.05 * published[i]);
        }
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

            double Level(int t, int series)
            {
                var shared = series == 2 ? parts[0][t] : 0;
                var shift = t >= 120 ? 5 * series + slopeChange * (t - 120) : 0;
                return parts[series][t] + shared + slope * t + shift;
            }

            return new(Matrix.Create(200, 3, Level), 2, terms);
        }

        double TraceP(Johansen system, int rank) => limits[2 - rank].Trace.P(system.Trace(rank));

        Simulate.Rate($"{name} size", 500, 0.03, 0.095, rng => TraceP(Draw(rng, 1), rank: 0) < 0.05);
        Simulate.Rate($"{name} finds rank 1", 200, 0.88, 1, rng =>
        {
            var system = Draw(rng, 0.4);
            return TraceP(system, rank: 0) < 0.05 && TraceP(system, rank: 1) >= 0.05;
        });
    }

    [Fact]
    public void A_series_that_is_the_sum_of_two_others_is_named()
    {
        var first = Simulate.Autoregression(new Rng(1), 60, 1);
        var second = Simulate.Autoregression(new Rng(2), 60, 1);
        var levels = Matrix.FromColumns(first, second, [.. first.Zip(second, (a, b) => a + b)]);

        var failure = Assert.Throws<EstimationException>(() => new Johansen(levels, 2, Terms["none"]));

        Assert.Equal(EstimationException.Collinear, failure.Code);
        Assert.Equal(2, failure.Column);
    }

    private static Johansen Danish(Reference reference, string name) =>
        new(reference.Columns("LRM", "LRY", "IBO", "IDE"), 2, Terms[name]);
}
