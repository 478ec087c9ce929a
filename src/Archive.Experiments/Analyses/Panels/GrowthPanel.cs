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
/// Maranhão and Castro's preparation of a panel over the span of its first series, the reference: one frequency, seasonal adjustment where needed,
/// growth rates, treatment of outliers, and backdating of whatever is missing.
/// </summary>
internal sealed class GrowthPanel
{
    private const int LeastRows = 12;

    private static readonly Setting<IReadOnlyList<string>> Stationary = Setting.SeriesList(
        "stationary",
        "Series that are growth rates or spreads already, and are not differenced."
    );
    private static readonly Setting<double> Ranges = Setting.Number(
        "outliers",
        Outliers.DefaultRanges,
        0.5,
        1e6,
        "Growth this many interquartile ranges from its median is replaced."
    );
    private static readonly Setting<int> Factors = Setting.Integer(
        "backdating_factors",
        4,
        1,
        30,
        "Factors in the model that fills late starts and gaps."
    );
    private static readonly Setting<IReadOnlyList<string>> Categories = Setting.Texts(
        "categories",
        [],
        "Rules such as \"Prices = IPC* IGP*\"; the first that matches a name wins, and without one the series' own category counts."
    );

    private readonly AnalysisTask _task;
    private readonly HashSet<SeriesId> _stationary;
    private readonly (string Name, string[] Patterns)[] _rules;

    public GrowthPanel(AnalysisTask task)
    {
        (_task, _stationary) = (task, [.. task.Data.Match(task.Get(Stationary))]);
        _rules =
        [
            .. task.Get(Categories)
                .Select(rule => rule.Split('=', 2))
                .Select(parts => (parts[0].Trim(), parts[1].Split(' ', StringSplitOptions.RemoveEmptyEntries))),
        ];
        var reference = Aligned.Read(task, task.Series[0]);
        Periods = reference.Periods[(_stationary.Contains(task.Series[0]) ? 0 : 1)..];
        var first = reference.Estimate(() => Growth(task.Series[0], reference));
        var others = LeftOut.Keep(task.Series.Skip(1), series => Tuple.Create(series, Growth(series, reference)));
        if (others.Count == 0)
            throw new RefusalException(
                "analysis.no_candidates",
                $"No series is left to set beside {task.Series[0]}. {LeftOut.First}",
                "Name longer series that vary."
            );

        Series = [task.Series[0], .. others.Select(one => one.Item1)];
        Published = Matrix.FromColumns([first, .. others.Select(one => one.Item2)]);
        Filled = Failures.Naming(Series, () => Backdating.Of(Published, task.Get(Factors))).Values;
    }

    public static IEnumerable<Setting> Settings => [Stationary, Ranges, Factors, Categories];

    public TimePeriod[] Periods { get; }

    /// <summary>The reference, then the series that could be used.</summary>
    public SeriesId[] Series { get; }

    /// <summary>Periods by series, with NaN where a value is missing.</summary>
    public Matrix Published { get; }

    public Matrix Filled { get; }

    public LeftOut LeftOut { get; } = new();

    public string Note =>
        $"{Series.Length} series, {Periods[0]} to {Periods[^1]}; {Published.Data.Count(double.IsNaN)} of their {Published.Data.Length} values were backdated.";

    public static void Check(SettingValues settings)
    {
        if (settings.Get(Categories).FirstOrDefault(rule => rule.IndexOf('=') < 1) is { } rule)
            throw settings.Refuse(
                Categories,
                $"'{rule}' is not a rule.",
                "Write a name, an equals sign, and patterns with spaces between, such as \"Prices = IPC* IGP*\"."
            );
    }

    public string CategoryOf(int column) =>
        Array
            .Find(_rules, rule =>
                rule.Patterns.Any(pattern =>
                    FileSystemName.MatchesSimpleExpression(pattern, Series[column].Name, ignoreCase: false)
                )
            )
            .Name
        ?? _task.Data.MetadataOf(Series[column])[Metadata.Category]
        ?? "Other";

    private double[] Growth(SeriesId series, Aligned reference)
    {
        var read = AtFrequency(series, reference);
        var levels = read.At(reference.Periods);
        var isStationary = _stationary.Contains(series);
        var adjusted = SeasonalAdjustment.IfSeasonal(
            isStationary ? levels : Percent.LogsIfPositive(levels),
            reference.PerYear
        );
        var growth = Outliers.Replace(
            (isStationary ? adjusted : Percent.Changes(adjusted))[^Periods.Length..],
            _task.Get(Ranges)
        );
        var seen = Array.FindAll(growth, double.IsFinite);
        EstimationException.RequireRows(seen.Length, LeastRows, "A series of the panel");
        return DesignMatrix.Varies(seen)
            ? growth
            : throw new EstimationException(
                EstimationException.ConstantColumn,
                "The series is constant, or grows at a constant rate."
            );
    }

    /// <summary>A more frequent series is averaged, and a less frequent one is spread smoothly by Denton's method.</summary>
    private Observations AtFrequency(SeriesId series, Aligned reference)
    {
        var read = Aligned.Within(_task, series);
        if (read.Frequency <= reference.Frequency)
            return FrequencyConversion.Convert(read, reference.Frequency);
        var low = Aligned.Of([(series, read)]);
        var periods = reference.PerYear / low.PerYear;
        return Observations.Of(
            TimePeriod.Containing(low.Periods[0].FirstDay, reference.Frequency),
            new Disaggregation(low.Column(0), periods, averages: true).DentonAdditive(
                new double[periods * low.Periods.Length]
            )
        );
    }
}
