using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Support;

/// <summary>
/// What every analysis shares: a span of periods, a count of series, failures that name the series, and tables without
/// a NaN.
/// </summary>
internal abstract class SeriesAnalysis : Analysis
{
    public static readonly Setting<TimePeriod?> From = Setting.Period("from", "The first period to use.");
    public static readonly Setting<TimePeriod?> To = Setting.Period("to", "The last period to use.");

    public sealed override IReadOnlyList<Setting> Settings => [.. OwnSettings, From, To];

    /// <summary>What the series named stand for, as a sentence.</summary>
    public abstract string Takes { get; }

    /// <summary>A command line for the help, from the series on.</summary>
    public abstract string Example { get; }

    /// <summary>True where it may read series that neither its list nor its settings name.</summary>
    public virtual bool ReadsUnnamedSeries => false;

    /// <summary>Its settings besides the span.</summary>
    protected abstract IEnumerable<Setting> OwnSettings { get; }

    protected virtual (int Min, int Max) SeriesCount => (1, int.MaxValue);

    public sealed override Report Run(AnalysisTask task)
    {
        RequireSeriesCount(task.Series.Count);

        var tables = EstimationFailures.WithSeriesNames(task.Series, () => Tables(task).ToArray(), byColumn: false);
        if (Array.Find(tables, HasNonFiniteCell) is { } spoilt)
        {
            throw new RefusalException(
                "estimate.not_finite",
                $"{EstimationFailures.ListNames(task.Series)}: the table '{spoilt.Name}' would hold a number that is not finite.",
                "Look for extreme values, or rescale the series."
            );
        }

        return new(tables);
    }

    protected abstract IEnumerable<Table> Tables(AnalysisTask task);

    protected override void Check(SettingValues settings)
    {
        var from = settings.Get(From);
        var to = settings.Get(To);
        if (from?.FirstDay > to?.LastDay)
            throw settings.Refuse(To, $"The sample ends ({to}) before it starts ({from}).", "Swap 'from' and 'to'.");
    }

    private static bool HasNonFiniteCell(Table table) =>
        table.Rows.Any(row => row.Any(cell => cell is double number && !double.IsFinite(number)));

    private void RequireSeriesCount(int count)
    {
        var (min, max) = SeriesCount;
        if (count >= min && count <= max)
            return;

        var wanted = count < min ? $"at least {min}" : $"at most {max}";
        throw new RefusalException(
            "analysis.series_count",
            $"'{Kind}' takes {wanted} series, and was given {count}.",
            Takes
        );
    }
}
