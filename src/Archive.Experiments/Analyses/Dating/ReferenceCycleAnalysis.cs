using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

internal sealed class ReferenceCycleAnalysis : DatingAnalysis
{
    private static readonly Setting<int?> Reach = Setting.OptionalInteger(
        "reach",
        1,
        120,
        "The widest median distance within a cluster of turns; without it, a year."
    );

    public override string Kind => "reference-cycle";

    public override string Summary =>
        "The turning points that several series have in common, by Harding and Pagan's clustering.";

    public override string Takes => "Name two or more series, in levels.";

    public override string Example => "INDPRO PAYEMS CMRMTSPLx W875RX1 --against USREC";

    protected override IEnumerable<Setting> OwnSettings => [Reach, .. base.OwnSettings];

    protected override (int Min, int Max) SeriesCount => (2, int.MaxValue);

    /// <summary>The common chronology of datings on one calendar, and its table.</summary>
    public static (DatedSeries Common, Table Table) Cluster(IReadOnlyList<DatedSeries> members, int reach, string name)
    {
        var periods = members[0].Periods;
        var clusters = ReferenceCycle.Of([.. members.Select(member => member.Turns)], periods.Length, reach);
        var common = new DatedSeries(
            "reference-cycle",
            periods,
            Values: null,
            clusters.ConvertAll(cluster => cluster.Turn)
        );

        var rows = new List<object?[]>();
        foreach (var (turn, distance) in clusters)
            rows.Add([DatingTables.KindOf(turn.IsPeak), periods[turn.Row], distance]);

        var table = new Table(name, [DatingTables.KindColumn, PathTables.Period, "distance"], rows)
        {
            Title = "The reference cycle, with each turn's median distance from the series' own",
        };
        return (common, table);
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var read = AlignedSeries.Read(task, task.Series);
        DatedSeries[] members = [.. read.Series.Select((_, column) => DatedSeries.Of(task, read, column))];
        var reach = task.Get(Reach) ?? read.PerYear;
        var (common, commonTurns) = Cluster(members, reach, DatingTables.TurningPointsName);

        // Notes belong to the first table.
        var memberTurns = DatingTables.TurningPoints(members, "members");
        commonTurns = commonTurns with { Notes = memberTurns.Notes };
        memberTurns = memberTurns with { Title = "Each series' own turning points", Notes = [] };
        return
        [
            commonTurns,
            DatingTables.Recessions([common]),
            memberTurns,
            .. KnownChronology.Compare(task, [common]),
        ];
    }
}
