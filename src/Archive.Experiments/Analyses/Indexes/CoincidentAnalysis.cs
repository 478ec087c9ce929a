using Archive.Core;
using Archive.Econometrics.Indexes;
using Archive.Experiments.Analyses.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>
/// Duarte, Issler and Spacov's whole procedure, from series in levels to three indexes and their recessions.
/// </summary>
internal sealed class CoincidentAnalysis : DatingAnalysis
{
    public const string IndexTableName = "index";

    private static readonly Choices<IndexMethod> Methods = new(
        ("all", IndexMethod.All),
        ("conference-board", IndexMethod.ConferenceBoard),
        ("canonical", IndexMethod.Canonical),
        ("issler-vahid", IndexMethod.IsslerVahid)
    );

    private static readonly Setting<IndexMethod> ChosenMethod = Setting.Choice(
        "method",
        Methods,
        IndexMethod.All,
        "Which index to build."
    );

    private enum IndexMethod
    {
        All,
        ConferenceBoard,
        Canonical,
        IsslerVahid,
    }

    public override string Kind => "coincident";

    public override string Summary =>
        "Coincident indexes by three methods (Conference Board, canonical correlations, Issler-Vahid), "
        + "and their recessions.";

    public override string Takes => "Name two or more coincident series, in levels.";

    public override string Example => "INDPRO PAYEMS CMRMTSPLx W875RX1 --leading PERMIT,CLAIMSx --table turning-points";

    protected override IEnumerable<Setting> OwnSettings =>
        [
            ChosenMethod,
            .. CycleWeights.Settings,
            .. CoincidentSeries.Settings,
            .. CycleModel.Settings,
            .. Screening.Settings,
            .. base.OwnSettings,
        ];

    protected override (int Min, int Max) SeriesCount => (2, 30);

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        Screening.Check(settings);
        if (settings.Get(CycleWeights.Screen))
            return;

        // The list of rates serves with or without the screening.
        var unused = Screening.Settings.Except([Screening.Rates]).FirstOrDefault(settings.Has);
        if (unused is not null)
        {
            throw settings.Refuse(
                unused,
                $"'{unused.Name}' belongs to the screening, which is off.",
                "Set screen to true, or drop it."
            );
        }
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var coincident = new CoincidentSeries(task);
        var levels = coincident.Levels;
        var cycleWeights = new CycleWeights(task, coincident);
        var (weightings, notes) = Weigh(task.Get(ChosenMethod), coincident, cycleWeights);
        var indexes = weightings.ConvertAll(one =>
            DatedSeries.Of(task, one.Name, levels, Rebased(levels.Values * one.Weights))
        );

        var paths = IndexTable(levels, indexes) with { Notes = notes };
        return
        [
            paths,
            WeightsTable(coincident, weightings),
            DatingTables.TurningPoints(indexes),
            DatingTables.Recessions(indexes),
            .. KnownChronology.Compare(task, indexes),
            .. cycleWeights.Tables,
            coincident.CrossCorrelations(),
        ];
    }

    /// <summary>
    /// The weights of the indexes asked for. When all three are, one that needs the cycle model and fails is left out
    /// with a note.
    /// </summary>
    private static (List<IndexWeighting> Weightings, List<Sentence> Notes) Weigh(
        IndexMethod chosen,
        CoincidentSeries coincident,
        CycleWeights cycleWeights
    )
    {
        double[] WeightsBy(IndexMethod method) =>
            coincident.Levels.Estimate(() =>
                method switch
                {
                    IndexMethod.Canonical => cycleWeights.Canonical(),
                    IndexMethod.IsslerVahid => cycleWeights.IsslerVahid(),
                    _ => CoincidentIndex.ConferenceBoard(coincident.Growth),
                }
            );

        var required = chosen == IndexMethod.All ? IndexMethod.ConferenceBoard : chosen;
        IndexMethod[] optional = chosen == IndexMethod.All ? [IndexMethod.Canonical, IndexMethod.IsslerVahid] : [];

        List<IndexWeighting> weightings = [new(Methods.WordFor(required), WeightsBy(required))];
        var notes = new List<Sentence>();
        foreach (var method in optional)
        {
            var name = Methods.WordFor(method);
            var (weights, cause) = EstimationFailures.Try(() => WeightsBy(method));
            if (weights is null)
                notes.Add($"There is no {name} index. {cause}");
            else
                weightings.Add(new(name, weights));
        }

        return (weightings, notes);
    }

    private static double[] Rebased(double[] logs) => Array.ConvertAll(logs, log => log - logs[0]);

    private static Table IndexTable(AlignedSeries levels, List<DatedSeries> indexes)
    {
        var rows = new List<object?[]>();
        foreach (var index in indexes)
        {
            var logs = index.Values!;
            var values = Array.ConvertAll(logs, log => 100 * PercentLogs.Level(log));
            rows.AddRange(PathTables.Rows(index.Name, index.Periods, values, PercentLogs.Changes(logs)));
        }

        Sentence title = $"Coincident indexes, {levels.Periods[0]} = 100, with growth in percent";
        return PathTables.Table(IndexTableName, title, ["value", "growth"], rows);
    }

    private static Table WeightsTable(CoincidentSeries coincident, List<IndexWeighting> weightings)
    {
        var rows = new List<object?[]>();
        foreach (var (column, series) in coincident.Levels.Series.Index())
        {
            var weights = weightings.Select(one => (object)one.Weights[column]);
            rows.Add([series, .. weights, coincident.IsAdjusted[column]]);
        }

        var methodColumns = weightings.Select(one => one.Name.Replace('-', '_'));
        return new("weights", [PathTables.Series, .. methodColumns, "seasonally_adjusted"], rows)
        {
            Title = "Weights on the logarithms",
        };
    }

    /// <summary>One index's weights on the coincident series.</summary>
    private sealed record IndexWeighting(string Name, double[] Weights);
}
