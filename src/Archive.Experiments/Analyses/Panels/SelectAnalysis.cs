using Archive.Core;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Panels;

internal class SelectAnalysis : SeriesAnalysis
{
    public override string Kind => "select";

    public override string Summary =>
        "Selects the series of a large panel that add relative information about a reference series.";

    public override string Takes =>
        "Name the reference series, then the panel, all in levels; a pattern such as 'brazil/*' will do.";

    public override string Example => "IAE_AGRO 'brazil/*' --frequency quarterly";

    protected override IEnumerable<Setting> OwnSettings => [.. PanelSelection.Settings, .. GrowthPanel.Settings];

    protected sealed override (int Min, int Max) SeriesCount => (2, int.MaxValue);

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        GrowthPanel.Check(settings);
        PanelSelection.Check(settings);
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var panel = new GrowthPanel(task);
        var selection = new PanelSelection(task, panel);
        var ranking = selection.Ranking() with { Notes = [panel.Note, selection.Note, .. panel.LeftOut.Notes] };
        return [ranking, selection.ByCategory(), panel.LeftOut.Table];
    }
}
