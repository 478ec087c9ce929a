using Archive.Core;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Factors;

/// <summary>Bańbura and Modugno's model as a description of a panel. Unlike other analyses it applies each series' own code, as the forecaster does.</summary>
internal sealed class DfmAnalysis : SeriesAnalysis
{
    public override string Kind => "dfm";

    public override string Summary =>
        "Fills a panel's late starts, gaps and ragged edge from a dynamic factor model, and gives its factors.";

    public override string Takes =>
        "Name the panel's monthly and quarterly series, which must be stationary after their own codes or --transform.";

    public override string Example => "INDPRO PAYEMS ACOGNO W875RX1 --factors 1";

    protected override IEnumerable<Setting> Own => DfmSettings.All;

    protected override (int, int) SeriesCount => (2, int.MaxValue);

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var leftOut = new LeftOut();
        var kept = leftOut.Keep(task.Series, series => Tuple.Create(series, Read(task, series)));
        if (kept.Count < 2)
            throw new RefusalException(
                "analysis.no_candidates",
                $"A factor model needs two usable series. {leftOut.First}",
                "Name longer series that vary."
            );
        var panel = MixedPanel.Of([.. kept.Select(one => one.Item1)], [.. kept.Select(one => one.Item2)]);
        var fitted = Failures.Naming(panel.Series, () => DfmSettings.Fit(task.Settings, panel, task.Data));

        var periods = Paths.Run(panel.First, panel.Length);
        return
        [
            Paths.Table(
                "filled",
                "Each series, with the model's expectation where it has no value",
                ["value", "published"],
                panel.Series.SelectMany((_, series) => Filled(fitted, series, periods.Length))
            ) with
            {
                Notes = [fitted.Note, .. leftOut.Notes],
            },
            Paths.Table(
                "factors",
                "The factors, given all the data",
                ["value"],
                fitted
                    .Factors.Zip(fitted.Fit.Smoothed.Factors())
                    .SelectMany(factor => Paths.Rows(factor.First, periods, factor.Second))
            ),
            fitted.Loadings(),
            leftOut.Table,
        ];
    }

    private static Observations Read(AnalysisTask task, SeriesId series)
    {
        var values = FrequencyConversion
            .AtMost(Frequency.Monthly, task.Recipe.Prepare(series, task.Data, ownCode: true).Values)
            .Between(task.Get(From), task.Get(To));
        return MixedPanel.Fault(values, Frequency.Quarterly) is not { } fault
            ? values
            : throw new RefusalException("analysis.unfit", $"It cannot be modelled: {fault}.", "Leave it out.");
    }

    private static IEnumerable<object?[]> Filled(FittedDfm fitted, int series, int rows)
    {
        var panel = fitted.Panel;
        var values = fitted.Panel.Values[series];
        TimePeriod[] periods =
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row => panel.PeriodOf(series, row))
                .Distinct()
                .Where(period => panel.RowOf(period) < rows),
        ];
        var published = values.At(periods);
        double[] filled =
        [
            .. periods.Zip(published, (period, value) =>
                double.IsNaN(value) ? fitted.Fit.Smoothed.Expected(series, panel.RowOf(period)) : value
            ),
        ];
        return Paths.Rows(panel.Series[series], periods, filled, published);
    }
}
