using Archive.Core;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Support;

/// <summary>What every analysis shares: a span of periods, a count of series, failures that name the series, and tables without a NaN.</summary>
internal abstract class SeriesAnalysis : Analysis
{
    public static readonly Setting<TimePeriod?> From = Setting.Period("from", "The first period to use.");
    public static readonly Setting<TimePeriod?> To = Setting.Period("to", "The last period to use.");

    public sealed override IReadOnlyList<Setting> Settings => [.. Own, From, To];

    /// <summary>What the series named stand for, as a sentence.</summary>
    public abstract string Takes { get; }

    /// <summary>A command line for the help, from the series on.</summary>
    public abstract string Example { get; }

    /// <summary>True where it may read series that neither its list nor its settings name.</summary>
    public virtual bool ReadsUnnamedSeries => false;

    protected abstract IEnumerable<Setting> Own { get; }

    protected virtual (int Least, int Most) SeriesCount => (1, int.MaxValue);

    public sealed override Report Run(AnalysisTask task)
    {
        if (task.Series.Count < SeriesCount.Least || task.Series.Count > SeriesCount.Most)
        {
            var wanted =
                task.Series.Count < SeriesCount.Least ? $"at least {SeriesCount.Least}" : $"at most {SeriesCount.Most}";
            throw new RefusalException(
                "analysis.series_count",
                $"'{Kind}' takes {wanted} series, and was given {task.Series.Count}.",
                Takes
            );
        }
        Table[] tables = Failures.Naming(task.Series, () => Tables(task).ToArray(), byColumn: false);
        if (
            Array.Find(tables, table =>
                table.Rows.Any(row => row.Any(cell => cell is double number && !double.IsFinite(number)))
            ) is
            { } spoilt
        )
        {
            throw new RefusalException(
                "estimate.not_finite",
                $"{Failures.List(task.Series)}: the table '{spoilt.Name}' would hold a number that is not finite.",
                "Look for extreme values, or rescale the series."
            );
        }
        return new(tables);
    }

    protected abstract IEnumerable<Table> Tables(AnalysisTask task);

    protected override void Check(SettingValues settings)
    {
        if (settings.Get(From)?.FirstDay > settings.Get(To)?.LastDay)
            throw settings.Refuse(
                To,
                $"The sample ends ({settings.Get(To)}) before it starts ({settings.Get(From)}).",
                "Swap 'from' and 'to'."
            );
    }
}
