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

    protected override IEnumerable<Setting> Own => [Reach, .. base.Own];

    protected override (int, int) SeriesCount => (2, int.MaxValue);

    /// <summary>The common chronology of datings on one calendar, and its table.</summary>
    public static (Dated Common, Table Table) Cluster(IReadOnlyList<Dated> members, int reach, string name)
    {
        var periods = members[0].Periods;
        var clusters = ReferenceCycle.Of([.. members.Select(member => member.Turns)], periods.Length, reach);
        var table = new Table(
            name,
            [Dated.KindColumn, Paths.Period, "distance"],
            [.. clusters.Select(one => new object?[] { Dated.KindOf(one.Turn), periods[one.Turn.Row], one.Distance })]
        )
        {
            Title = "The reference cycle, with each turn's median distance from the series' own",
        };
        return (new("reference-cycle", periods, null, [.. clusters.Select(cluster => cluster.Turn)]), table);
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var read = Aligned.Read(task, task.Series);
        Dated[] members = [.. read.Series.Select((_, column) => Dated.Of(task, read, column))];
        var (common, table) = Cluster(members, task.Get(Reach) ?? read.PerYear, Dated.TableName);
        var own = Dated.Table(members, "members");
        return
        [
            table with
            {
                Notes = own.Notes,
            },
            Dated.RecessionTable([common]),
            own with
            {
                Title = "Each series' own turning points",
                Notes = [],
            },
            .. KnownChronology.Compare(task, [common]),
        ];
    }
}
