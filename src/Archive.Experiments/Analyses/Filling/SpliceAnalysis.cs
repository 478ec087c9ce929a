using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Filling;

internal sealed class SpliceAnalysis : SeriesAnalysis
{
    private static readonly Setting<bool> Logs = Setting.Flag(
        "logs",
        true,
        "Splices growth rates; false splices plain changes."
    );

    public override string Kind => "splice";

    public override string Summary => "A series with the long-run growth of one series and the cycle of another.";

    public override string Takes => "Name the series that gives the trend, then the one that gives the cycle.";

    public override string Example => "PNAD_OCUP FIESP_POP";

    protected override IEnumerable<Setting> Own => [Logs];

    protected override (int, int) SeriesCount => (2, 2);

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var read = Aligned.Read(task, task.Series);
        var both = task.Get(Logs) ? read.Logs("Set logs to false.") : read;
        var splice = Splice.Of(both.Column(0), both.Column(1));
        yield return Paths.Table(
            "splice",
            $"The trend of {task.Series[0]} with the cycle of {task.Series[1]}",
            ["value"],
            Paths.Rows(
                "splice",
                both.Periods,
                task.Get(Logs) ? Array.ConvertAll(splice.Values, Percent.Level) : splice.Values
            )
        );
        yield return new(
            "growth",
            [Paths.Series, "role", "mean_growth"],
            [
                [task.Series[0], "trend", splice.TrendGrowth],
                [task.Series[1], "cycle", splice.CycleGrowth],
            ]
        )
        {
            Title = task.Get(Logs) ? "Mean growth, percent a period" : "Mean change a period",
        };
    }
}
