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

    protected override IEnumerable<Setting> OwnSettings => [Multiplicative];

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        AdjustedSeries[] all = [.. task.Series.Select(series => Adjust(task, series))];

        string[] pathColumns = ["value", "original", "seasonal", "trend"];
        var paths = PathTables.Table("adjusted", "Seasonally adjusted", pathColumns, all.SelectMany(PathRows));
        var factors = new Table("factors", [PathTables.Series, "season", "factor"], [.. all.SelectMany(FactorRows)])
        {
            Title = "Seasonal factors",
        };
        var tests = new Table("tests", [PathTables.Series, "statistic", "p"], [.. all.Select(TestRow)])
        {
            Title = "F test of no seasonality in the changes",
        };
        return [paths, factors, tests];
    }

    private static AdjustedSeries Adjust(AnalysisTask task, SeriesId series)
    {
        var original = AlignedSeries.Read(task, series);
        var inLogs = task.Get(Multiplicative);
        var modelled = inLogs ? original.Logs("Adjust it additively.") : original;
        var seasons = modelled.PerYear;
        if (seasons <= 1)
        {
            throw new RefusalException(
                "analysis.frequency",
                $"{series} is annual, and has no seasons.",
                "Name a monthly, quarterly or half-yearly series."
            );
        }

        var adjustment = modelled.Estimate(() => SeasonalAdjustment.Of(modelled.Column(0), seasons));
        var test = modelled.Estimate(() => SeasonalAdjustment.Test(modelled.Column(0), seasons));

        double[] InLevels(double[] values) => inLogs ? Array.ConvertAll(values, PercentLogs.Level) : values;
        return new(
            original,
            InLevels(adjustment.Adjusted),
            InLevels(adjustment.Figure),
            InLevels(adjustment.Trend),
            test
        );
    }

    private static IEnumerable<object?[]> PathRows(AdjustedSeries one)
    {
        var periods = one.Original.Periods;
        double[] seasonal = [.. periods.Select((_, row) => one.Factors[row % one.Factors.Length])];
        return PathTables.Rows(one.Series, periods, one.Adjusted, one.Original.Column(0), seasonal, one.Trend);
    }

    /// <summary>Seasons are numbered by the calendar, wherever the sample starts.</summary>
    private static IEnumerable<object?[]> FactorRows(AdjustedSeries one)
    {
        var seasons = one.Factors.Length;
        int SeasonOf(int row) => one.Original.Periods[row].Index % seasons + 1;

        foreach (var row in Enumerable.Range(0, seasons).OrderBy(SeasonOf))
            yield return [one.Series, SeasonOf(row), one.Factors[row]];
    }

    private static object?[] TestRow(AdjustedSeries one) => [one.Series, one.Test.Statistic, one.Test.P];

    /// <param name="Factors">One for each season, from that of the sample's first period.</param>
    private sealed record AdjustedSeries(
        AlignedSeries Original,
        double[] Adjusted,
        double[] Factors,
        double[] Trend,
        TestResult Test
    )
    {
        public SeriesId Series => Original.Series[0];
    }
}
