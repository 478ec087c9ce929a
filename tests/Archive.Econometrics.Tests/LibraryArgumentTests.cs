using Archive.Econometrics.Library;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests;

/// <summary>That the public functions refuse what their estimators cannot take.</summary>
public class LibraryArgumentTests
{
    [Fact]
    public void Bad_arguments_are_named()
    {
        static void Refused(string cause, Func<object> call) =>
            Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message);

        var walk = Simulate.Autoregression(new Rng(1), 60, 1);
        var other = Simulate.Autoregression(new Rng(2), 60, 1);
        double[] explosive = [.. walk.Select((value, t) => value + Math.Pow(1.2, t))];
        (int, bool)[] pastTheEnd = [(8, true)];

        Refused("Series 1: The series is constant", () => BusinessCycles.ConferenceBoardIndex([walk, new double[60]]));
        Refused("Series 2: The series is a linear combination", () => Trends.RankTests([walk, other, walk], 2));
        Refused("Series 1 has no number in row 0", () => Gaps.Backcast(walk, [Late(other, 5)]));
        Refused("too large", () => Trends.Kpss([.. walk, 1e200]));
        Refused("neither 0 nor 1", () => BusinessCycles.Probit([walk], other));
        Refused("alternate", () => BusinessCycles.Recessions([(1, true), (3, true)], 8));
        Refused("Use 0 to 7", () => BusinessCycles.ReferenceCycle([pastTheEnd], 8, 2));
        Refused("'rank'", () => Trends.ErrorCorrection([walk, other], 2, 3));
        Refused("'breaks'", () => Trends.RankTests([walk, other], 2, breaks: [60]));
        Refused("'level'", () => LargePanels.Informative([walk], other, level: double.NaN));
        Refused("'reference'", () => LargePanels.PhaseAndTiming([walk, other], 2, 1, 4));
        Refused("not finite", () => Trends.Forecasts([explosive], order: 1, rank: 1, steps: 10_000));
    }

    [Fact]
    public void Awkward_data_and_settings_give_an_answer_or_an_argument_exception()
    {
        var faults = new HashSet<string>();
        for (var seed = 0; seed < 400; seed++)
        {
            foreach (var (index, call) in AwkwardCalls(seed).Index())
            {
                var failure = Record.Exception(call);
                if (failure is not null && !IsDeliberate(failure))
                    faults.Add($"call {index}: {failure.Message} {failure.TargetSite}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static Func<object>[] AwkwardCalls(int seed)
    {
        int[] settings = [-1, 0, 1, 1, 1, 2, 2, 3, 7, int.MaxValue];
        int[] lengths = [1, 2, 3, 5, 9, 14, 25, 45, 45];
        var rng = new Rng(seed);
        var rows = lengths[rng.NextInt(lengths.Length)];
        var terms = (TrendTerms)rng.NextInt(6);
        int[] breaks = rng.NextInt(4) == 0 ? [rng.NextInt(rows)] : [];

        int Any() => settings[rng.NextInt(settings.Length)];
        int? Maybe() => rng.NextInt(2) == 0 ? null : Any();
        double[] One() => AwkwardSeries(rng, rows);
        double[] Holed(double[] series) => Late(series, rng.NextInt(rows + 1));
        double[] Phases() => [.. One().Select(value => value > 0 ? 1.0 : 0)];
        double[][] Few() => [.. Enumerable.Range(0, rng.NextInt(4)).Select(_ => One())];
        (int, bool)[] OnePeak() => [(Any(), true)];

        return
        [
            () => BusinessCycles.ConferenceBoardIndex(Few()),
            () => BusinessCycles.CanonicalIndex(Few(), Few(), Maybe(), Maybe(), Maybe()),
            () => BusinessCycles.IsslerVahidIndex(Few(), Few(), Holed(Phases()), Maybe()),
            () => BusinessCycles.Leaders(Few(), Few()),
            () => BusinessCycles.Concordance(Phases(), Phases()),
            () => BusinessCycles.CanonicalCorrelations(Few(), Few()),
            () => BusinessCycles.Probit(Few(), Phases()),
            () => BusinessCycles.TwoStepProbit(Few(), Few(), Few(), Phases()),
            () => BusinessCycles.ReferenceCycle([OnePeak(), []], rows, Any()),
            () => BusinessCycles.Recessions(OnePeak(), rows),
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
    }

    private static double[] AwkwardSeries(Rng rng, int rows) =>
        rng.NextInt(12) switch
        {
            0 => new double[rows],
            1 => [.. Enumerable.Range(1, rows).Select(t => (double)t)],
            2 => [.. Enumerable.Range(0, rows).Select(t => t % 2 + 1.0)],
            _ => Simulate.Autoregression(rng, rows, rng.NextInt(2)),
        };

    /// <summary>
    /// An ArgumentException from deeper than the library is an index error by another name. Once the library's code is
    /// inlined, the thrower seems to be the test.
    /// </summary>
    private static bool IsDeliberate(Exception failure) =>
        failure is ArgumentException
        && failure.TargetSite.DeclaringType.Namespace is "Archive.Econometrics.Library" or "Archive.Econometrics.Tests";

    private static double[] Late(double[] series, int start) =>
        [.. series.Select((value, t) => t < start ? double.NaN : value)];
}
