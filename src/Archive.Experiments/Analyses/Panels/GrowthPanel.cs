using System.IO.Enumeration;
using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Panels;

/// <summary>
/// Maranhão and Castro's preparation of a panel over the span of its first series, the reference: one frequency,
/// seasonal adjustment where needed, growth rates, treatment of outliers, and backdating of whatever is missing.
/// </summary>
internal sealed class GrowthPanel
{
    private const int MinRows = 12;

    private static readonly Setting<IReadOnlyList<string>> Stationary = Setting.SeriesList(
        "stationary",
        "Series that are growth rates or spreads already, and are not differenced."
    );
    private static readonly Setting<double> OutlierRanges = Setting.Number(
        "outliers",
        Outliers.DefaultRanges,
        0.5,
        1e6,
        "Growth this many interquartile ranges from its median is replaced."
    );
    private static readonly Setting<int> BackdatingFactors = Setting.Integer(
        "backdating_factors",
        4,
        1,
        30,
        "Factors in the model that fills late starts and gaps."
    );
    private static readonly Setting<IReadOnlyList<string>> Categories = Setting.Texts(
        "categories",
        [],
        "Rules such as \"Prices = IPC* IGP*\"; the first that matches a name wins, "
            + "and without one the series' own category counts."
    );

    private readonly AnalysisTask _task;
    private readonly HashSet<SeriesId> _stationary;
    private readonly CategoryRule[] _rules;

    public GrowthPanel(AnalysisTask task)
    {
        _task = task;
        _stationary = [.. task.Data.Match(task.Get(Stationary))];
        _rules = [.. task.Get(Categories).Select(CategoryRule.Parse)];

        // Differencing the reference costs its first period.
        var referenceId = task.Series[0];
        var reference = AlignedSeries.Read(task, referenceId);
        Periods = _stationary.Contains(referenceId) ? reference.Periods : reference.Periods[1..];

        var first = reference.Estimate(() => Prepare(referenceId, reference));
        var others = LeftOut.Keep(task.Series.Skip(1), series => Prepare(series, reference));
        if (others.Count == 0)
        {
            throw new RefusalException(
                "analysis.no_candidates",
                $"No series is left to set beside {referenceId}. {LeftOut.Summary}",
                "Name longer series that vary."
            );
        }

        GrowthColumn[] columns = [first, .. others];
        Series = [.. columns.Select(column => column.Series)];
        Published = Matrix.FromColumns([.. columns.Select(column => column.Growth)]);
        Filled = EstimationFailures
            .WithSeriesNames(Series, () => Backdating.Of(Published, task.Get(BackdatingFactors)))
            .Values;
    }

    public static IEnumerable<Setting> Settings => [Stationary, OutlierRanges, BackdatingFactors, Categories];

    public TimePeriod[] Periods { get; }

    /// <summary>The reference, then the series that could be used.</summary>
    public SeriesId[] Series { get; }

    /// <summary>Periods by series, with NaN where a value is missing.</summary>
    public Matrix Published { get; }

    public Matrix Filled { get; }

    public LeftOutSeries LeftOut { get; } = new();

    public Sentence Note =>
        $"{Series.Length} series, {Periods[0]} to {Periods[^1]}; "
        + $"{Published.Data.Count(double.IsNaN)} of their {Published.Data.Length} values were backdated.";

    public static void Check(SettingValues settings)
    {
        var malformed = settings.Get(Categories).FirstOrDefault(rule => rule.IndexOf('=') < 1);
        if (malformed is not null)
        {
            throw settings.Refuse(
                Categories,
                $"'{malformed}' is not a rule.",
                "Write a name, an equals sign, and patterns with spaces between, such as \"Prices = IPC* IGP*\"."
            );
        }
    }

    public string CategoryOf(int column)
    {
        var series = Series[column];
        if (Array.Find(_rules, rule => rule.Matches(series)) is { } matching)
            return matching.Category;

        return _task.Data.MetadataOf(series)[Metadata.Category] ?? "Other";
    }

    private GrowthColumn Prepare(SeriesId series, AlignedSeries reference)
    {
        var isStationary = _stationary.Contains(series);
        var published = AtFrequency(series, reference).At(reference.Periods);
        var levels = isStationary ? published : PercentLogs.LogsIfPositive(published);
        var adjusted = SeasonalAdjustment.IfSeasonal(levels, reference.PerYear);
        var changes = isStationary ? adjusted : PercentLogs.Changes(adjusted);
        var growth = Outliers.Replace(changes[^Periods.Length..], _task.Get(OutlierRanges));

        var present = Array.FindAll(growth, double.IsFinite);
        EstimationException.RequireRows(present.Length, MinRows, "A series of the panel");
        if (!DesignMatrix.Varies(present))
        {
            throw new EstimationException(
                EstimationException.ConstantColumn,
                "The series is constant, or grows at a constant rate."
            );
        }

        return new(series, growth);
    }

    /// <summary>
    /// A more frequent series is averaged, and a less frequent one is spread smoothly by Denton's method.
    /// </summary>
    private Observations AtFrequency(SeriesId series, AlignedSeries reference)
    {
        var read = AlignedSeries.ReadWithinSpan(_task, series);
        if (read.Frequency <= reference.Frequency)
            return FrequencyConversion.Convert(read, reference.Frequency);

        var low = AlignedSeries.Of([(series, read)]);
        var subperiods = reference.PerYear / low.PerYear;
        var first = TimePeriod.Containing(low.Periods[0].FirstDay, reference.Frequency);
        var flatIndicator = new double[subperiods * low.Periods.Length];
        var problem = new Disaggregation(low.Column(0), subperiods, averages: true);
        return Observations.Of(first, problem.DentonAdditive(flatIndicator));
    }

    private sealed record GrowthColumn(SeriesId Series, double[] Growth);

    private sealed record CategoryRule(string Category, string[] Patterns)
    {
        /// <summary>Reads a rule such as <c>Prices = IPC* IGP*</c>.</summary>
        public static CategoryRule Parse(string rule)
        {
            var sides = rule.Split('=', 2);
            return new(sides[0].Trim(), sides[1].Split(' ', StringSplitOptions.RemoveEmptyEntries));
        }

        public bool Matches(SeriesId series) =>
            Patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, series.Name, ignoreCase: false));
    }
}
