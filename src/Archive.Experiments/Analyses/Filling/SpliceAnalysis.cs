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

    protected override IEnumerable<Setting> OwnSettings => [Logs];

    protected override (int Min, int Max) SeriesCount => (2, 2);

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var inLogs = task.Get(Logs);
        var read = AlignedSeries.Read(task, task.Series);
        var modelled = inLogs ? read.Logs("Set logs to false.") : read;
        var splice = Splice.Of(modelled.Column(0), modelled.Column(1));

        var trend = task.Series[0];
        var cycle = task.Series[1];
        var values = inLogs ? Array.ConvertAll(splice.Values, PercentLogs.Level) : splice.Values;
        Sentence title = $"The trend of {trend} with the cycle of {cycle}";
        var path = PathTables.Table("splice", title, ["value"], PathTables.Rows("splice", read.Periods, values));

        object?[][] growthRows =
        [
            [trend, "trend", splice.TrendGrowth],
            [cycle, "cycle", splice.CycleGrowth],
        ];
        var growth = new Table("growth", [PathTables.Series, "role", "mean_growth"], growthRows)
        {
            Title = inLogs ? "Mean growth, percent a period" : "Mean change a period",
        };
        return [path, growth];
    }
}
