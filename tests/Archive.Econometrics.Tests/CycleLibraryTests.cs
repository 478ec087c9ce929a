using Archive.Econometrics.Library;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests;

/// <summary>That the public functions of the business-cycle papers reach the right estimators.</summary>
public class CycleLibraryTests
{
    [Fact]
    public void The_Conference_Board_index_matches_arithmetic()
    {
        // Growth has standard deviations 1 and 3.
        double[] calm = [0, 1, 3, 6];
        double[] erratic = [0, 6, 6, 9];

        var (weights, index) = BusinessCycles.ConferenceBoardIndex([calm, erratic]);

        Near([0.75, 0.25], weights, 1e-12);
        Near([0, 2.25, 3.75, 6.75], index, 1e-12);
    }

    [Fact]
    public void The_cycle_indexes_find_known_weights_and_the_screen_finds_the_leader()
    {
        // With equal loadings the best weights are inverse to the noise variances 1, 1, 4 and 4.
        double[] best = [0.4, 0.4, 0.1, 0.1];
        var rng = new Rng(1);
        var driver = Simulate.Noise(rng, 5001);
        var leader = driver[1..];
        double[] state = [.. driver[..^1].Select(value => 1 + value + 0.1 * rng.NextNormal())];
        double[][] growth = [.. new[] { 1, 1, 2, 2 }.Select(noise => Noisy(rng, state, noise))];
        double[][] logs = [.. growth.Select(Simulate.Cumulate)];
        var recessions = Late(Array.ConvertAll(state, value => value < 0 ? 1.0 : 0), 100);

        var canonical = BusinessCycles.CanonicalIndex(logs, [leader], cycles: 1);
        var isslerVahid = BusinessCycles.IsslerVahidIndex(logs, [leader], recessions, lags: 1, cycles: 1, rank: 0);
        var leaders = BusinessCycles.Leaders([state, leader, Simulate.Noise(rng, 5000)], growth, level: 0.001);

        Near(best, canonical.Weights, 0.05);
        Near(best, isslerVahid.Weights, 0.05);
        Assert.Equal([1], leaders);
    }

    [Fact]
    public void Recessions_and_concordance_match_a_count()
    {
        var recessions = BusinessCycles.Recessions([(1, false), (3, true), (5, false)], rows: 8);
        var concordance = BusinessCycles.Concordance(recessions, [1, 1, 0, 0, 0, 0, 0, 0]);

        Assert.Equal([1, 1, 0, 0, 1, 1, 0, 0], recessions);
        Assert.Equal(0.75, concordance.Index, 1e-12);
        Assert.Equal(0.5, concordance.Expected, 1e-12);
        Assert.Equal(1 / Math.Sqrt(3), concordance.Correlation.Value, 1e-12);
        Assert.Null(BusinessCycles.Concordance(recessions, new double[8]).P);
    }

    [Fact]
    public void The_reference_cycle_matches_a_count()
    {
        (int Row, bool IsPeak)[][] chronologies =
        [
            [(20, true), (41, false)],
            [(22, true), (41, false)],
            [(22, true), (45, false), (90, true)],
        ];

        var common = BusinessCycles.ReferenceCycle(chronologies, rows: 120, reach: 12);

        Assert.Equal([(22, true, 0), (41, false, 0)], common);
    }

    [Fact]
    public void Canonical_correlations_match_their_peer()
    {
        var reference = Reference.Load("canonical_correlation");
        var series = Columns(reference, reference.Names[1..5]);
        var predictors = Columns(reference, reference.Names[5..]);

        var pairs = BusinessCycles.CanonicalCorrelations(series, predictors);

        reference.Check("correlations", pairs.Select(pair => pair.Correlation));
        reference.Check("y_coefficients", Matrix.FromColumns([.. pairs.Select(pair => pair.Weights)]));
        reference.Check("lr_p", pairs.Select(pair => pair.P));
    }

    [Fact]
    public void The_probit_matches_its_peer()
    {
        var reference = Reference.Load("probit");

        var probit = BusinessCycles.Probit(Except(reference, "inlf"), reference.Column("inlf"));

        reference.Check("coefficients", probit.Coefficients);
        reference.Check("se_observed_hessian", probit.StandardErrors);
        reference.Check("probabilities", probit.Probabilities);
    }

    [Fact]
    public void The_two_step_probit_matches_its_peer()
    {
        var reference = Reference.Load("rivers_vuong");

        var twoStep = BusinessCycles.TwoStepProbit(
            exogenous: Except(reference, "inlf", "nwifeinc", "huseduc"),
            endogenous: [reference.Column("nwifeinc")],
            instruments: [reference.Column("huseduc")],
            outcomes: reference.Column("inlf")
        );

        // The reference lists the endogenous regressor second.
        static double[] Reordered(double[] values) => [values[0], values[7], .. values[1..7], .. values[8..]];
        reference.Check("coefficients", Reordered(twoStep.Coefficients));
        reference.Check("structural_coefficients", Reordered(twoStep.Structural));
    }

    [Fact]
    public void Unit_root_tests_match_their_peers()
    {
        var reference = Reference.Load("unit_root");

        var kpss = Trends.Kpss(reference.Column("lgdp"), withTrend: true, lags: 4);
        var phillipsPerron = Trends.PhillipsPerron(reference.Column("unemp"), lags: 4);

        reference.Check("lgdp/kpss/ct", kpss.Statistic);
        reference.Check("unemp/pp/c/textbook_z_tau", phillipsPerron.Statistic);
    }

    [Fact]
    public void A_shift_in_level_is_found()
    {
        var stationary = Simulate.Autoregression(new Rng(1), 200, 0.5);
        double[] shifted = [.. stationary.Select((value, t) => value + (t >= 120 ? 20 : 0))];

        var test = Trends.UnitRootWithShift(shifted);

        Assert.Equal(120, test.Row);
        Assert.True(test.P < 0.05);
        Assert.True(test.Shift is > 17 and < 23);
    }

    [Theory]
    [InlineData("none", TrendTerms.None, false)]
    [InlineData("restricted_constant", TrendTerms.RestrictedConstant, false)]
    [InlineData("unrestricted_constant", TrendTerms.Constant, false)]
    [InlineData("unrestricted_trend", TrendTerms.Trend, false)]
    [InlineData("restricted_trend_level_shift", TrendTerms.RestrictedTrend, true)]
    [InlineData("restricted_broken_trend", TrendTerms.BrokenTrend, true)]
    public void Cointegrated_systems_match_their_peers(string name, TrendTerms terms, bool hasBreak)
    {
        int[] breaks = hasBreak ? [36] : [];
        string[] series = ["LRM", "LRY", "IBO", "IDE"];
        var ranks = Reference.Load("johansen");
        var vecm = Reference.Load("vecm");

        var tests = Trends.RankTests(Columns(ranks, series), order: 2, terms, breaks);
        var model = Trends.ErrorCorrection(Columns(vecm, series), order: 2, rank: 1, terms, breaks);

        ranks.Check($"{name}/trace", tests.Select(test => test.Statistic));
        vecm.Check($"{name}_rank1/beta", Matrix.FromColumns(model.Beta));
        vecm.Check($"{name}_rank1/alpha", Matrix.FromColumns(model.Alpha));
        vecm.Check($"{name}_rank1/gamma", Matrix.FromColumns(model.Gamma));
        vecm.Check($"{name}_rank1/last_residual", model.Residuals.Select(column => column[^1]));
        vecm.Check($"{name}_rank1/loglik", model.LogLikelihood);
    }

    [Fact]
    public void Forecasts_match_the_reference()
    {
        var reference = Reference.Load("var");

        var forecasts = Trends.Forecasts(Except(reference, "date"), order: 2, rank: 3, steps: 8);

        reference.Check("forecasts_h1_to_8", Matrix.FromColumns(forecasts));
    }

    [Fact]
    public void Common_trends_and_their_effects_match_the_reference()
    {
        var reference = Reference.Load("common_trends");
        var levels = Except(reference, "date");

        var trend = Trends.BeveridgeNelson(levels, order: 2, rank: 1).Trend;
        var effects = Trends.StructuralEffects(levels, order: 2, rank: 1, horizon: 24, draws: 49);

        var responses = effects.Responses.SelectMany(step => step).SelectMany(series => series).ToArray();
        var shares = effects.VarianceShares.SelectMany(step => step).SelectMany(series => series);
        var loadings = effects.Loadings.SelectMany(series => series);
        reference.Check("rank1/beveridge_nelson_trend_from_row_1", Matrix.FromColumns(trend));
        reference.Check("rank1/responses", responses.Select(response => response.Value));
        reference.Check("rank1/fevd", shares.Select(share => share.Value));
        reference.Check("rank1/trend_loadings", loadings.Select(loading => loading.Value));
        foreach (var response in responses)
        {
            Assert.InRange(response.Value, response.Lower, response.Upper);
            Assert.True(response.Lower < response.Upper);
            Assert.True(response.StandardError > 0);
        }
    }

    [Fact]
    public void Common_cycles_match_the_reference()
    {
        var reference = Reference.Load("common_cycles");

        var tests = Trends.CommonCycles(Except(reference, "date"), order: 2, rank: 1).Tests;

        reference.Check("rank1_differences1/vahid_engle", tests.Select(test => test.Statistic));
        reference.Check("rank1_differences1/vahid_engle_p", tests.Select(test => test.P));
    }

    [Fact] // A trend plus and minus one cycle, so the changes of the two series' sum are unpredictable.
    public void A_known_common_cycle_is_recovered()
    {
        var rng = new Rng(3);
        var trend = Simulate.Autoregression(rng, 2000, 1);
        var cycle = Simulate.Autoregression(rng, 2000, 0.6);
        double[] Level(int sign) => [.. trend.Select((value, t) => 0.3 * t + value + sign * cycle[t])];
        double[][] levels = [Level(1), Level(-1)];

        var cofeatures = Trends.CommonCycles(levels, order: 2, rank: 1, level: 0.001).Vectors;
        var cycles = Trends.VahidEngle(levels, order: 2, rank: 1).Cycle;

        Near([1, 1], Assert.Single(cofeatures), 0.25);
        Assert.InRange(RelativeError(cycle[1..], cycles[0]), 0, 0.2);
    }

    [Fact]
    public void Hidden_values_are_recovered()
    {
        var rng = new Rng(4);
        var indicator = Simulate.Autoregression(rng, 240, 0.9);
        var truth = Simulate.Noise(rng, 240);
        truth[0] += 5 * indicator[0];
        for (var t = 1; t < truth.Length; t++)
            truth[t] += 0.6 * truth[t - 1] + 2 * indicator[t - 1];

        var backcast = Gaps.Backcast(Late(truth, 100), [indicator]);
        Near([0.6, 2], backcast.Coefficients, 0.2);
        Assert.InRange(RelativeError(truth[..100], backcast.Values[..100]), 0, 0.25);
        Assert.Equal(truth[100..], backcast.Values[100..]);

        double[] raised = [.. truth.Select(value => value + 10)];
        var withConstant = Gaps.Backcast(Late(raised, 100), [indicator], withConstant: true);
        Near([0.6, 2, 4], withConstant.Coefficients, 0.6);

        double[][] panel = [.. Enumerable.Range(0, 10).Select(_ => Noisy(rng, indicator, 0.3))];
        var backdated = Gaps.Backdated([Late(panel[0], 60), .. panel[1..]], factors: 1);
        Assert.InRange(RelativeError(indicator[..60], backdated[0][..60]), 0, 0.2);
        Assert.Equal(panel[0][60..], backdated[0][60..]);
    }

    [Fact]
    public void A_splice_matches_arithmetic() =>
        Assert.Equal([10, 14, 14, 16], Gaps.Spliced([10, 11, 15, 16], [0, 3, 2, 3]));

    [Fact]
    public void An_outlier_is_replaced() =>
        Assert.Equal([1, 2, 3, 4, 5, 3, 2, 3], Gaps.WithoutOutliers([1, 2, 3, 4, 5, 100, 2, 3]));

    [Fact]
    public void Denton_matches_gretl()
    {
        var reference = Reference.Load("disaggregation_sum");
        double[] totals = [.. reference.Column("low").Where(double.IsFinite)];
        var indicator = reference.Column("exports");

        var proportional = Gaps.Denton(totals, indicator, periods: 4);
        var additive = Gaps.Denton(totals, indicator, periods: 4, isAdditive: true);

        reference.Check("denton_proportional", proportional);
        reference.Check("denton_additive", additive);
    }

    [Fact]
    public void A_panels_informative_series_factors_phases_and_leads_are_recovered()
    {
        var rng = new Rng(5);
        var driver = Simulate.Noise(rng, 204);
        double[] Moved(int lead, int sign, double noise) =>
            Noisy(rng, [.. driver.Skip(2 + lead).Take(200).Select(value => sign * value)], noise);
        double[][] candidates =
        [
            Moved(0, 0, 1),
            Late(Moved(2, 1, 0.7), 30),
            Moved(0, -1, 0.7),
            Moved(0, 0, 1),
            Moved(2, 1, 1),
        ];

        var selected = LargePanels.Informative(candidates, Moved(0, 1, 0), level: 0.001, factors: 1);
        Assert.Equal([(1, 2), (2, 0), (4, 2)], selected.Select(step => (step.Series, step.Lag)).Order());

        double[][] oneFactor = [.. Enumerable.Range(0, 60).Select(_ => Moved(0, 1, 1))];
        Assert.Equal(1, LargePanels.FactorCount(oneFactor));

        (int Lead, int Sign)[] truth =
        [
            .. Enumerable.Range(0, 30).Select(series => (series % 5 - 2, series % 3 == 0 ? -1 : 1)),
        ];
        double[][] panel = [.. truth.Select(series => Moved(series.Lead, series.Sign, 0.3))];
        var found = LargePanels.PhaseAndTiming(panel, reference: 2, shocks: 1, mostLead: 4);
        Assert.Equal(truth, found.Select(series => (series.Lead, Math.Sign(series.Correlation))));
        Assert.All(found, series => Assert.InRange(series.Commonality, 0.6, 1));
    }

    private static double[][] Columns(Reference reference, IEnumerable<string> names) =>
        [.. names.Select(reference.Column)];

    private static double[][] Except(Reference reference, params string[] names) =>
        Columns(reference, reference.Names.Except(names));

    private static double[] Noisy(Rng rng, double[] series, double noise) =>
        [.. series.Select(value => value + noise * rng.NextNormal())];

    private static double[] Late(double[] series, int start) =>
        [.. series.Select((value, t) => t < start ? double.NaN : value)];

    private static double RelativeError(double[] truth, double[] estimate) =>
        Vectors.Norm(Vectors.Subtract(estimate, truth)) / Vectors.Norm(truth);

    private static void Near(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (wanted, got) => Math.Abs(wanted - got) <= tolerance);
}
