using Archive.Econometrics.Library;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests;

/// <summary>That the public functions of the business-cycle papers reach the right estimators, and refuse what those cannot take.</summary>
public class CycleLibraryTests
{
    [Fact]
    public void The_three_indexes_find_known_weights()
    {
        // Growth has standard deviations 1 and 3.
        var (weights, index) = BusinessCycles.ConferenceBoardIndex([
            [0, 1, 3, 6],
            [0, 6, 6, 9],
        ]);
        Near([0.75, 0.25], weights, 1e-12);
        Near([0, 2.25, 3.75, 6.75], index, 1e-12);

        // With equal loadings the best weights are inverse to the noise variances 1, 1, 4 and 4.
        var rng = new Rng(1);
        var driver = Simulate.Noise(rng, 5001);
        double[] state = [.. driver[..^1].Select(value => 1 + value + 0.1 * rng.NextNormal())];
        double[][] growth = [.. new[] { 1, 1, 2, 2 }.Select(noise => Noisy(rng, state, noise))],
            logs = [.. growth.Select(Simulate.Cumulate)];
        double[] recessions =
        [
            .. state.Select(
                (value, t) =>
                    t < 100 ? double.NaN
                    : value < 0 ? 1
                    : 0
            ),
        ];
        Near([0.4, 0.4, 0.1, 0.1], BusinessCycles.CanonicalIndex(logs, [driver[1..]], cycles: 1).Weights, 0.05);
        Near(
            [0.4, 0.4, 0.1, 0.1],
            BusinessCycles.IsslerVahidIndex(logs, [driver[1..]], recessions, lags: 1, cycles: 1, rank: 0).Weights,
            0.05
        );
        Assert.Equal(
            [1],
            BusinessCycles.Leaders([state, driver[1..], Simulate.Noise(rng, 5000)], growth, level: 0.001)
        );
    }

    [Fact]
    public void Chronologies_match_a_count()
    {
        var recessions = BusinessCycles.Recessions([(1, false), (3, true), (5, false)], rows: 8);
        Assert.Equal([1, 1, 0, 0, 1, 1, 0, 0], recessions);
        var concordance = BusinessCycles.Concordance(recessions, [1, 1, 0, 0, 0, 0, 0, 0]);
        Near(
            [0.75, 0.5, 1 / Math.Sqrt(3)],
            [concordance.Index, concordance.Expected, concordance.Correlation.Value],
            1e-12
        );
        Assert.Null(BusinessCycles.Concordance(recessions, new double[8]).P);
        Assert.Equal(
            [(22, true, 0), (41, false, 0)],
            BusinessCycles.ReferenceCycle(
                [
                    [(20, true), (41, false)],
                    [(22, true), (41, false)],
                    [(22, true), (45, false), (90, true)],
                ],
                120,
                reach: 12
            )
        );
    }

    [Fact]
    public void Canonical_correlations_and_probits_match_their_peers()
    {
        var reference = Reference.Load("canonical_correlation");
        var pairs = BusinessCycles.CanonicalCorrelations(
            Columns(reference, reference.Names[1..5]),
            Columns(reference, reference.Names[5..])
        );
        reference.Check("correlations", pairs.Select(pair => pair.Correlation));
        reference.Check("y_coefficients", Matrix.FromColumns([.. pairs.Select(pair => pair.Weights)]));
        reference.Check("lr_p", pairs.Select(pair => pair.P));

        reference = Reference.Load("probit");
        var probit = BusinessCycles.Probit(Except(reference, "inlf"), reference.Column("inlf"));
        reference.Check("coefficients", probit.Coefficients);
        reference.Check("se_observed_hessian", probit.StandardErrors);
        reference.Check("probabilities", probit.Probabilities);

        // The reference lists the endogenous regressor second.
        static double[] Reordered(double[] values) => [values[0], values[7], .. values[1..7], .. values[8..]];
        reference = Reference.Load("rivers_vuong");
        var twoStep = BusinessCycles.TwoStepProbit(
            Except(reference, "inlf", "nwifeinc", "huseduc"),
            [reference.Column("nwifeinc")],
            [reference.Column("huseduc")],
            reference.Column("inlf")
        );
        reference.Check("coefficients", Reordered(twoStep.Coefficients));
        reference.Check("structural_coefficients", Reordered(twoStep.Structural));
    }

    [Fact]
    public void Unit_root_tests_match_their_peers_and_find_a_shift()
    {
        var roots = Reference.Load("unit_root");
        roots.Check("lgdp/kpss/ct", Trends.Kpss(roots.Column("lgdp"), withTrend: true, lags: 4).Statistic);
        roots.Check("unemp/pp/c/textbook_z_tau", Trends.PhillipsPerron(roots.Column("unemp"), lags: 4).Statistic);
        double[] shifted =
        [
            .. Simulate.Autoregression(new Rng(1), 200, 0.5).Select((value, t) => value + (t >= 120 ? 20 : 0)),
        ];
        Assert.True(Trends.UnitRootWithShift(shifted) is { Row: 120, P: < 0.05, Shift: > 17 and < 23 });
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
        Reference ranks = Reference.Load("johansen"),
            vecm = Reference.Load("vecm");
        ranks.Check(
            $"{name}/trace",
            Trends.RankTests(Columns(ranks, series), order: 2, terms, breaks).Select(test => test.Statistic)
        );
        var model = Trends.ErrorCorrection(Columns(vecm, series), order: 2, rank: 1, terms, breaks);
        vecm.Check($"{name}_rank1/beta", Matrix.FromColumns(model.Beta));
        vecm.Check($"{name}_rank1/alpha", Matrix.FromColumns(model.Alpha));
        vecm.Check($"{name}_rank1/gamma", Matrix.FromColumns(model.Gamma));
        vecm.Check($"{name}_rank1/last_residual", model.Residuals.Select(column => column[^1]));
        vecm.Check($"{name}_rank1/loglik", model.LogLikelihood);
    }

    [Fact]
    public void Forecasts_common_trends_and_common_cycles_match_the_reference()
    {
        var reference = Reference.Load("var");
        reference.Check(
            "forecasts_h1_to_8",
            Matrix.FromColumns(Trends.Forecasts(Except(reference, "date"), order: 2, rank: 3, steps: 8))
        );

        reference = Reference.Load("common_trends");
        var levels = Except(reference, "date");
        reference.Check(
            "rank1/beveridge_nelson_trend_from_row_1",
            Matrix.FromColumns(Trends.BeveridgeNelson(levels, order: 2, rank: 1).Trend)
        );
        var (responses, shares, loadings) = Trends.StructuralEffects(levels, order: 2, rank: 1, horizon: 24, draws: 49);
        var cells = responses.SelectMany(step => step).SelectMany(series => series).ToArray();
        reference.Check("rank1/responses", cells.Select(cell => cell.Value));
        reference.Check(
            "rank1/fevd",
            shares.SelectMany(step => step).SelectMany(series => series).Select(cell => cell.Value)
        );
        reference.Check("rank1/trend_loadings", loadings.SelectMany(series => series).Select(cell => cell.Value));
        Assert.All(cells, cell =>
            Assert.True(
                cell.Lower <= cell.Value
                    && cell.Value <= cell.Upper
                    && cell.Lower < cell.Upper
                    && cell.StandardError > 0
            )
        );

        reference = Reference.Load("common_cycles");
        var tests = Trends.CommonCycles(Except(reference, "date"), order: 2, rank: 1).Tests;
        reference.Check("rank1_differences1/vahid_engle", tests.Select(test => test.Statistic));
        reference.Check("rank1_differences1/vahid_engle_p", tests.Select(test => test.P));
    }

    [Fact] // A trend plus and minus one cycle, so the changes of the two series' sum are unpredictable.
    public void A_known_common_cycle_is_recovered()
    {
        var rng = new Rng(3);
        double[] trend = Simulate.Autoregression(rng, 2000, 1),
            cycle = Simulate.Autoregression(rng, 2000, 0.6);
        double[][] levels =
        [
            .. new[] { 1, -1 }.Select(sign => trend.Select((value, t) => 0.3 * t + value + sign * cycle[t]).ToArray()),
        ];
        Near([1, 1], Assert.Single(Trends.CommonCycles(levels, order: 2, rank: 1, level: 0.001).Vectors), 0.25);
        Assert.InRange(RelativeError(cycle[1..], Trends.VahidEngle(levels, order: 2, rank: 1).Cycle[0]), 0, 0.2);
    }

    [Fact]
    public void Hidden_values_are_recovered()
    {
        var rng = new Rng(4);
        double[] indicator = Simulate.Autoregression(rng, 240, 0.9),
            truth = Simulate.Noise(rng, 240);
        truth[0] += 5 * indicator[0];
        for (var t = 1; t < truth.Length; t++)
            truth[t] += 0.6 * truth[t - 1] + 2 * indicator[t - 1];
        var backcast = Gaps.Backcast(Late(truth, 100), [indicator]);
        Near([0.6, 2], backcast.Coefficients, 0.2);
        Assert.InRange(RelativeError(truth[..100], backcast.Values[..100]), 0, 0.25);
        Assert.Equal(truth[100..], backcast.Values[100..]);
        Near(
            [0.6, 2, 4],
            Gaps.Backcast(
                Late([.. truth.Select(value => value + 10)], 100),
                [indicator],
                withConstant: true
            ).Coefficients,
            0.6
        );

        double[][] panel = [.. Enumerable.Range(0, 10).Select(_ => Noisy(rng, indicator, 0.3))];
        var backdated = Gaps.Backdated([Late(panel[0], 60), .. panel[1..]], factors: 1);
        Assert.InRange(RelativeError(indicator[..60], backdated[0][..60]), 0, 0.2);
        Assert.Equal(panel[0][60..], backdated[0][60..]);
    }

    [Fact]
    public void Splices_outliers_and_Denton_match_arithmetic_and_gretl()
    {
        Assert.Equal([10, 14, 14, 16], Gaps.Spliced([10, 11, 15, 16], [0, 3, 2, 3]));
        Assert.Equal([1, 2, 3, 4, 5, 3, 2, 3], Gaps.WithoutOutliers([1, 2, 3, 4, 5, 100, 2, 3]));
        var reference = Reference.Load("disaggregation_sum");
        double[] totals = [.. reference.Column("low").Where(double.IsFinite)];
        reference.Check("denton_proportional", Gaps.Denton(totals, reference.Column("exports"), periods: 4));
        reference.Check(
            "denton_additive",
            Gaps.Denton(totals, reference.Column("exports"), periods: 4, isAdditive: true)
        );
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
        Assert.Equal(1, LargePanels.FactorCount([.. Enumerable.Range(0, 60).Select(_ => Moved(0, 1, 1))]));

        (int Lead, int Sign)[] truth =
        [
            .. Enumerable.Range(0, 30).Select(series => (series % 5 - 2, series % 3 == 0 ? -1 : 1)),
        ];
        var found = LargePanels.PhaseAndTiming(
            [.. truth.Select(series => Moved(series.Lead, series.Sign, 0.3))],
            reference: 2,
            shocks: 1,
            mostLead: 4
        );
        Assert.Equal(truth, found.Select(series => (series.Lead, Math.Sign(series.Correlation))));
        Assert.All(found, series => Assert.InRange(series.Commonality, 0.6, 1));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        static void Refused(string cause, Func<object> call) =>
            Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message);
        double[] walk = Simulate.Autoregression(new Rng(1), 60, 1),
            other = Simulate.Autoregression(new Rng(2), 60, 1);
        Refused("Series 1: The series is constant", () => BusinessCycles.ConferenceBoardIndex([walk, new double[60]]));
        Refused("Series 2: The series is a linear combination", () => Trends.RankTests([walk, other, walk], 2));
        Refused("Series 1 has no number in row 0", () => Gaps.Backcast(walk, [Late(other, 5)]));
        Refused("too large", () => Trends.Kpss([.. walk, 1e200]));
        Refused("neither 0 nor 1", () => BusinessCycles.Probit([walk], other));
        Refused("alternate", () => BusinessCycles.Recessions([(1, true), (3, true)], 8));
        Refused("Use 0 to 7", () => BusinessCycles.ReferenceCycle(
                [
                    [(8, true)],
                ],
                8,
                2
            ));
        Refused("'rank'", () => Trends.ErrorCorrection([walk, other], 2, 3));
        Refused("'breaks'", () => Trends.RankTests([walk, other], 2, breaks: [60]));
        Refused("'level'", () => LargePanels.Informative([walk], other, level: double.NaN));
        Refused("'reference'", () => LargePanels.PhaseAndTiming([walk, other], 2, 1, 4));
        Refused("not finite", () => Trends.Forecasts(
                [
                    [.. walk.Select((value, t) => value + Math.Pow(1.2, t))],
                ],
                1,
                1,
                10_000
            ));
    }

    [Fact]
    public void Awkward_data_and_settings_give_an_answer_or_an_argument_exception()
    {
        int[] settings = [-1, 0, 1, 1, 1, 2, 2, 3, 7, int.MaxValue],
            lengths = [1, 2, 3, 5, 9, 14, 25, 45, 45];
        var faults = new HashSet<string>();
        for (var seed = 0; seed < 400; seed++)
        {
            var rng = new Rng(seed);
            var rows = lengths[rng.NextInt(lengths.Length)];
            int Any() => settings[rng.NextInt(settings.Length)];
            int? Maybe() => rng.NextInt(2) == 0 ? null : Any();
            double[] One() =>
                rng.NextInt(12) switch
                {
                    0 => new double[rows],
                    1 => [.. Enumerable.Range(1, rows).Select(t => (double)t)],
                    2 => [.. Enumerable.Range(0, rows).Select(t => t % 2 + 1.0)],
                    _ => Simulate.Autoregression(rng, rows, rng.NextInt(2)),
                };
            double[] Holed(double[] series) => Late(series, rng.NextInt(rows + 1));
            double[] Phases() => [.. One().Select(value => value > 0 ? 1.0 : 0)];
            double[][] Few() => [.. Enumerable.Range(0, rng.NextInt(4)).Select(_ => One())];
            var terms = (TrendTerms)rng.NextInt(6);
            int[] breaks = rng.NextInt(4) == 0 ? [rng.NextInt(rows)] : [];
            Func<object>[] calls =
            [
                () => BusinessCycles.ConferenceBoardIndex(Few()),
                () => BusinessCycles.CanonicalIndex(Few(), Few(), Maybe(), Maybe(), Maybe()),
                () => BusinessCycles.IsslerVahidIndex(Few(), Few(), Holed(Phases()), Maybe()),
                () => BusinessCycles.Leaders(Few(), Few()),
                () => BusinessCycles.Concordance(Phases(), Phases()),
                () => BusinessCycles.CanonicalCorrelations(Few(), Few()),
                () => BusinessCycles.Probit(Few(), Phases()),
                () => BusinessCycles.TwoStepProbit(Few(), Few(), Few(), Phases()),
                () =>
                    BusinessCycles.ReferenceCycle(
                        [
                            [(Any(), true)],
                            [],
                        ],
                        rows,
                        Any()
                    ),
                () => BusinessCycles.Recessions([(Any(), true)], rows),
                () => Trends.Kpss(One(), seed % 2 == 0, Maybe()),
                () => Trends.PhillipsPerron(One(), seed % 2 == 0, Maybe()),
                () => Trends.UnitRootWithShift(One(), seed % 2 == 0, Maybe(), Maybe()),
                () => Trends.RankTests(Few(), Any(), terms),
                () => Trends.ErrorCorrection(Few(), Any(), Any(), terms, breaks),
                () => Trends.Forecasts(Few(), Any(), Any(), Any(), terms, breaks),
                () => Trends.CommonCycles(Few(), Any(), Any(), terms, breaks),
                () => Trends.BeveridgeNelson(Few(), Any(), Any(), terms, breaks),
                () => Trends.VahidEngle(Few(), Any(), Any(), terms, breaks),
                () => Trends.StructuralEffects(Few(), Any(), Any(), Any(), terms, breaks, 5),
                () => Gaps.Backcast(Holed(One()), Few(), seed % 2 == 0),
                () => Gaps.Spliced(One(), One()),
                () => Gaps.WithoutOutliers(One(), Any()),
                () => Gaps.Backdated([Holed(One()), .. Few()], Any()),
                () => Gaps.Denton(One()[..(rows / 3)], One(), Any(), isAdditive: seed % 2 == 0),
                () => LargePanels.Informative(Few(), One(), Any(), usePapersTest: seed % 2 == 0),
                () => LargePanels.FactorCount(Few(), Any()),
                () => LargePanels.PhaseAndTiming(Few(), Any(), Any(), Any()),
            ];

            // An ArgumentException from deeper than the library's door is an index error by another name.
            foreach (var (index, call) in calls.Index())
            {
                if (Record.Exception(call) is { } failure && !(failure is ArgumentException && IsDeliberate(failure)))
                    faults.Add($"call {index}: {failure.Message} {failure.TargetSite}");
            }
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static bool IsDeliberate(Exception failure) =>
        failure.TargetSite.DeclaringType.Namespace is "Archive.Econometrics.Library" or "Archive.Econometrics.Tests"; // The latter once inlined.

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
