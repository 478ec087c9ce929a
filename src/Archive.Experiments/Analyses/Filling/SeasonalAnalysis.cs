using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Distributions;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Filling;

internal sealed class SeasonalAnalysis : SeriesAnalysis
{
    private static readonly Setting<bool> Multiplicative = Setting.Flag(
        "multiplicative",
        false,
        "Adjusts the logarithm, so that the seasonal factors are ratios."
    );

    public override string Kind => "seasonal";

    public override string Summary => "Classical seasonal adjustment by moving averages, with a test of seasonality.";

    public override string Takes => "Name the series to adjust.";

    public override string Example => "IBC_BR --multiplicative --table factors";

    protected override IEnumerable<Setting> Own => [Multiplicative];

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        List<object?[]> paths = [],
            factors = [],
            tests = [];
        foreach (var series in task.Series)
        {
            var read = Aligned.Read(task, series);
            var (adjustment, test) = Adjust(task.Get(Multiplicative) ? read.Logs("Adjust it additively.") : read);
            double[] Restored(double[] values) =>
                task.Get(Multiplicative) ? Array.ConvertAll(values, Percent.Level) : values;
            var figure = Restored(adjustment.Figure);
            paths.AddRange(
                Paths.Rows(
                    series,
                    read.Periods,
                    Restored(adjustment.Adjusted),
                    read.Column(0),
                    [.. read.Periods.Select((_, row) => figure[row % figure.Length])],
                    Restored(adjustment.Trend)
                )
            );
            factors.AddRange(
                figure
                    .Select((factor, row) => (Season: read.Periods[row].Index % figure.Length + 1, factor))
                    .OrderBy(one => one.Season)
                    .Select(one => new object?[] { series, one.Season, one.factor })
            );
            tests.Add([series, test.Statistic, test.P]);
        }
        yield return Paths.Table("adjusted", "Seasonally adjusted", ["value", "original", "seasonal", "trend"], paths);
        yield return new("factors", [Paths.Series, "season", "factor"], factors) { Title = "Seasonal factors" };
        yield return new("tests", [Paths.Series, "statistic", "p"], tests)
        {
            Title = "F test of no seasonality in the changes",
        };
    }

    private static (SeasonalAdjustment, TestResult) Adjust(Aligned series) =>
        series.PerYear > 1
            ? series.Estimate(() =>
                (
                    SeasonalAdjustment.Of(series.Column(0), series.PerYear),
                    SeasonalAdjustment.Test(series.Column(0), series.PerYear)
                )
            )
            : throw new RefusalException(
                "analysis.frequency",
                $"{series.Series[0]} is annual, and has no seasons.",
                "Name a monthly, quarterly or half-yearly series."
            );
}
