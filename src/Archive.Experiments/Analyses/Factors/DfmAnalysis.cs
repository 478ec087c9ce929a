using Archive.Core;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Factors;

/// <summary>
/// Bańbura and Modugno's model as a description of a panel. Unlike other analyses it applies each series' own code, as
/// the forecaster does.
/// </summary>
internal sealed class DfmAnalysis : SeriesAnalysis
{
    public override string Kind => "dfm";

    public override string Summary =>
        "Fills a panel's late starts, gaps and ragged edge from a dynamic factor model, and gives its factors.";

    public override string Takes =>
        "Name the panel's monthly and quarterly series, which must be stationary after their own codes or --transform.";

    public override string Example => "INDPRO PAYEMS ACOGNO W875RX1 --factors 1";

    protected override IEnumerable<Setting> OwnSettings => DfmSettings.All;

    protected override (int Min, int Max) SeriesCount => (2, int.MaxValue);

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var leftOut = new LeftOutSeries();
        var usable = leftOut.Keep(task.Series, series => Read(task, series));
        if (usable.Count < 2)
        {
            throw new RefusalException(
                "analysis.no_candidates",
                $"A factor model needs two usable series. {leftOut.Summary}",
                "Name longer series that vary."
            );
        }

        var panel = MixedPanel.Of([.. usable.Select(one => one.Series)], [.. usable.Select(one => one.Values)]);
        var fitted = EstimationFailures.WithSeriesNames(panel.Series, () =>
            DfmSettings.Fit(task.Settings, panel, task.Data)
        );

        var periods = PathTables.ConsecutivePeriods(panel.First, panel.Length);
        var filled = FilledTable(fitted, periods.Length) with { Notes = [fitted.Note, .. leftOut.Notes] };
        return [filled, FactorsTable(fitted, periods), fitted.Loadings(), leftOut.Table];
    }

    private static UsableSeries Read(AnalysisTask task, SeriesId series)
    {
        var prepared = task.Recipe.Prepare(series, task.Data, ownCode: true).Values;
        var values = FrequencyConversion.AtMost(Frequency.Monthly, prepared).Between(task.Get(From), task.Get(To));
        if (MixedPanel.Fault(values, Frequency.Quarterly) is { } fault)
            throw new RefusalException("analysis.unfit", $"It cannot be modelled: {fault}.", "Leave it out.");

        return new(series, values);
    }

    private static Table FilledTable(FittedDfm fitted, int length)
    {
        const string Title = "Each series, with the model's expectation where it has no value";
        var rows = fitted.Panel.Series.SelectMany((_, series) => FilledRows(fitted, series, length));
        return PathTables.Table("filled", Title, ["value", "published"], rows);
    }

    private static IEnumerable<object?[]> FilledRows(FittedDfm fitted, int series, int length)
    {
        // A quarter that ends after the calendar does is left off.
        var panel = fitted.Panel;
        var touched = Enumerable.Range(0, length).Select(row => panel.PeriodOf(series, row)).Distinct();
        TimePeriod[] periods = [.. touched.Where(period => panel.RowOf(period) < length)];

        double Fill(TimePeriod period, double value) =>
            double.IsNaN(value) ? fitted.Fit.Smoothed.Expected(series, panel.RowOf(period)) : value;

        var published = panel.Values[series].At(periods);
        double[] filled = [.. periods.Zip(published, Fill)];
        return PathTables.Rows(panel.Series[series], periods, filled, published);
    }

    private static Table FactorsTable(FittedDfm fitted, TimePeriod[] periods)
    {
        var rows = new List<object?[]>();
        foreach (var (name, path) in fitted.Factors.Zip(fitted.Fit.Smoothed.Factors()))
            rows.AddRange(PathTables.Rows(name, periods, path));

        return PathTables.Table("factors", "The factors, given all the data", ["value"], rows);
    }

    private sealed record UsableSeries(SeriesId Series, Observations Values);
}
