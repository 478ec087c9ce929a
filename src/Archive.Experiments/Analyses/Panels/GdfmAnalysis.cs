using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Spectral;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Panels;

/// <summary>
/// Maranhão and Castro's whole procedure: preparation, backdating, selection, the factor model, and the cycle dissected
/// by category.
/// </summary>
internal sealed class GdfmAnalysis : SelectAnalysis
{
    private const int MinSeries = 3;

    private static readonly Setting<bool> Select = Setting.Flag(
        "select",
        false,
        "Fits the model to the series selected by relative information, as the paper does, and not to all."
    );
    private static readonly Setting<int?> MaxLead = Setting.OptionalInteger(
        "max_lead",
        0,
        60,
        "The longest lead or lag looked for; without it, a year."
    );

    public override string Kind => "gdfm";

    public override string Summary =>
        "The generalised dynamic factor model: a reference cycle, and each series' commonality, phase and timing.";

    public override string Example => "IAE_AGRO 'brazil/*' --frequency quarterly --table series";

    protected override IEnumerable<Setting> OwnSettings =>
        [.. FactorSettings.All, MaxLead, Select, .. base.OwnSettings];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        if (settings.Get(Select))
            return;

        var unused = PanelSelection.Settings.FirstOrDefault(settings.Has);
        if (unused is not null)
        {
            throw settings.Refuse(
                unused,
                $"'{unused.Name}' belongs to the selection, which is off.",
                "Set select to true, or drop it."
            );
        }
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var panel = new GrowthPanel(task);
        var selection = task.Get(Select) ? new PanelSelection(task, panel) : null;
        var columns = selection?.Columns ?? [.. Enumerable.Range(0, panel.Series.Length)];
        SeriesId[] series = [.. columns.Select(column => panel.Series[column])];
        RequireEnoughSeries(series, selection);

        var values = panel.Filled.SelectColumns(columns);
        var fitted = EstimationFailures.WithSeriesNames(series, () =>
            FactorSettings.Fit(task.Settings, values, task.Seed)
        );
        var common = fitted.Model.Common();

        var maxLead = Math.Min(task.Get(MaxLead) ?? panel.Periods[0].Frequency.PerYear(), common.Rows / 4);
        var members = new GdfmMember[columns.Length];
        foreach (var (index, column) in columns.Index())
        {
            var category = panel.CategoryOf(column);
            var comovement = Comovement.Of(common.Column(0), common.Column(index), maxLead);
            members[index] = new(series[index], category, fitted.Model.Commonality[index], comovement);
        }

        var notes = Notes(panel, selection, fitted, series.Length);
        var categories = ComovementTables.ByCategory(members[1..]) with { Notes = notes };
        List<Table> tables =
        [
            categories,
            ComovementTables.BySeries(members),
            CycleTable(panel, fitted, common),
            FactorsTable(fitted),
            FactorCountTable(fitted),
        ];
        if (selection is not null)
            tables.AddRange([selection.ByCategory(), selection.Ranking()]);

        tables.Add(panel.LeftOut.Table);
        return tables;
    }

    private static List<Sentence> Notes(
        GrowthPanel panel,
        PanelSelection? selection,
        FittedGdfm fitted,
        int seriesCount
    )
    {
        List<Sentence> notes = [panel.Note];
        if (selection is not null)
            notes.Add(selection.Note);

        var factors = fitted.Model.VarianceShares.Length;
        var bandwidth = fitted.Model.Window;
        if (factors == 1)
            notes.Add($"1 dynamic factor, from {seriesCount} series with a bandwidth of {bandwidth}.");
        else
            notes.Add($"{factors} dynamic factors, from {seriesCount} series with a bandwidth of {bandwidth}.");

        if (fitted.Count?.Factors == 0)
            notes.Add("The criterion finds no common factor; one is fitted all the same.");

        notes.AddRange(panel.LeftOut.Notes);
        return notes;
    }

    private static Table CycleTable(GrowthPanel panel, FittedGdfm fitted, Matrix common)
    {
        var mean = fitted.Model.Panel.Means[0];
        var scale = fitted.Model.Panel.Scales[0];
        double[] Unstandardised(double[] values) => Array.ConvertAll(values, value => mean + scale * value);

        var growth = panel.Filled.Column(0).ToArray();
        var twoSided = Unstandardised(common.Column(0).ToArray());
        var oneSided = Unstandardised(fitted.OneSided.Common(0));

        var rows = PathTables.Rows(panel.Series[0], panel.Periods, growth, twoSided, oneSided);
        Sentence title = $"The growth of {panel.Series[0]} and its common component, two-sided and one-sided";
        return PathTables.Table("cycle", title, ["value", "common", "one_sided"], rows);
    }

    private static Table FactorsTable(FittedGdfm fitted)
    {
        var rows = fitted.Model.VarianceShares.Select((share, factor) => new object?[] { factor + 1, share });
        return new("factors", ["factor", "variance_share"], [.. rows]) { Title = "Dynamic factors" };
    }

    private static Table FactorCountTable(FittedGdfm fitted)
    {
        var intervals = fitted.Count?.Intervals ?? [];
        var rows = intervals.Select(interval => new object?[] { interval.Factors, interval.From, interval.To });
        return new("factor-count", ["factors", "penalty_from", "penalty_to"], [.. rows])
        {
            Title = "Multiples of the penalty over which all subpanels agree",
        };
    }

    private void RequireEnoughSeries(SeriesId[] series, PanelSelection? selection)
    {
        if (series.Length >= MinSeries)
            return;

        var cause =
            $"A factor model needs {MinSeries} series, and has only {EstimationFailures.ListNames(series)}. {selection?.Note}";
        var mend = selection is null
            ? Takes
            : "Set select to false, list series under 'keep', or use the paper's rule.";
        throw new RefusalException("analysis.series_count", cause.Trim(), mend);
    }
}
