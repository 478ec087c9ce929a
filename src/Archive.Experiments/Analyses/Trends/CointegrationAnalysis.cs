using Archive.Core;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Trends;

internal class CointegrationAnalysis : SeriesAnalysis
{
    public override string Kind => "cointegration";

    public override string Summary =>
        "Johansen's rank tests and cointegrating vectors, with or without breaks in level or trend.";

    public override string Takes => "Name two or more series, in levels or logs.";

    public override string Example => "GDP REER_IPCA --transform log --breaks 1999-Q1";

    protected override IEnumerable<Setting> OwnSettings => SystemSettings.All;

    protected sealed override (int Min, int Max) SeriesCount => (2, 30);

    protected sealed override void Check(SettingValues settings)
    {
        base.Check(settings);
        SystemSettings.Check(settings);
    }

    protected sealed override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var levels = AlignedSeries.Read(task, task.Series);
        var fitted = SystemSettings.Fit(task.Settings, levels, task.Seed);

        Table[] tables = [.. Tables(task, fitted)];
        tables[0] = tables[0] with { Notes = [.. fitted.Notes, .. tables[0].Notes] };
        return tables;
    }

    protected virtual IEnumerable<Table> Tables(AnalysisTask task, FittedSystem fitted) => SystemTables.Of(fitted);
}
