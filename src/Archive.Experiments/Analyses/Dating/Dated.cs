using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>A series, an index or a group with its turning points.</summary>
/// <param name="Values">What was dated, in percent where it has logarithms; null for a chronology that no one series stands behind.</param>
internal sealed record Dated(object Name, TimePeriod[] Periods, double[]? Values, IReadOnlyList<TurningPoint> Turns)
{
    public const string TableName = "turning-points";
    public const string KindColumn = "kind";

    private static readonly Setting<int?> MinPhase = Setting.OptionalInteger(
        "min_phase",
        1,
        120,
        "The fewest periods in a phase; without it, 6 months or 2 quarters."
    );
    private static readonly Setting<int?> MinCycle = Setting.OptionalInteger(
        "min_cycle",
        2,
        240,
        "The fewest periods in a cycle; without it, 15 months or 5 quarters."
    );
    private static readonly Setting<double?> SharpFall = Setting.OptionalNumber(
        "sharp_fall",
        0,
        double.MaxValue,
        "A contraction too short for a phase still counts if it falls by this many percent, as in 2020."
    );

    public static IEnumerable<Setting> Settings => [MinPhase, MinCycle, SharpFall];

    public double[] Recessions => Chronology.Recessions(Turns, Periods.Length);

    public static string KindOf(TurningPoint turn) => turn.IsPeak ? "peak" : "trough";

    public static bool IsIndicator(double[] values) => Array.TrueForAll(values, value => value is 0 or 1);

    /// <summary>
    /// Dates the logarithm of a column where it is always positive. A column of zeros and ones is a recession indicator, and is read as it stands.
    /// </summary>
    public static Dated Of(AnalysisTask task, Aligned read, int column) =>
        IsIndicator(read.Column(column)) && read.Column(column).Distinct().Count() == 2
            ? new(read.Series[column], read.Periods, null, Chronology.Turns(read.Column(column)))
            : Failures.Naming([read.Series[column]], () =>
                Of(task, read.Series[column], read, Percent.LogsIfPositive(read.Column(column)))
            );

    /// <summary>Dates values that lie on the periods of <paramref name="calendar"/>.</summary>
    public static Dated Of(AnalysisTask task, object name, Aligned calendar, double[] values)
    {
        var usual = calendar.PerYear switch
        {
            12 => DatingRules.Monthly,
            4 => DatingRules.Quarterly,
            _ => DatingRules.Annual,
        };
        var rules = usual with
        {
            MinPhase = task.Get(MinPhase) ?? usual.MinPhase,
            MinCycle = task.Get(MinCycle) ?? usual.MinCycle,
            SharpFall = task.Get(SharpFall) ?? usual.SharpFall,
        };
        return new(
            name,
            calendar.Periods,
            values,
            calendar.PerYear == 12 ? BryBoschan.Monthly(values, rules) : BryBoschan.Unsmoothed(values, rules)
        );
    }

    /// <summary>One series of the archive needs no column for its name.</summary>
    public static Table Table(IReadOnlyList<Dated> all, string name = TableName)
    {
        var width = all is [{ Name: SeriesId }] ? 2 : 3;
        return new(
            name,
            new[] { KindColumn, Paths.Period, Paths.Series }[..width],
            [
                .. all.SelectMany(dated =>
                    dated.Turns.Select(turn => new[] { KindOf(turn), dated.Periods[turn.Row], dated.Name }[..width])
                ),
            ]
        )
        {
            Title = all is [var only]
                ? $"Turning points of {only.Name}, {only.Periods[0]} to {only.Periods[^1]}"
                : "Turning points",
            Notes =
            [
                .. all.Where(dated => dated.Name is SeriesId && dated.LooksSeasonal)
                    .Select(dated =>
                        $"{dated.Name} looks seasonal, which can move its dates; --adjust takes the seasons out."
                    ),
            ],
        };
    }

    /// <summary>A recession at either end of the sample lacks its peak or its trough.</summary>
    public static Table RecessionTable(IReadOnlyList<Dated> all) =>
        new(
            "recessions",
            [Paths.Series, "peak", "trough", "length", "change"],
            [.. all.SelectMany(dated => dated.RecessionRows())]
        )
        {
            Title = "Recessions",
        };

    private bool LooksSeasonal =>
        Values is not null && SeasonalAdjustment.IfSeasonal(Values, Periods[0].Frequency.PerYear()) != Values;

    private IEnumerable<object?[]> RecessionRows()
    {
        if (Turns is [{ IsPeak: false } first, ..])
            yield return [Name, null, Periods[first.Row], null, null];
        foreach (var (at, peak) in Turns.Index().Where(turn => turn.Item.IsPeak))
        {
            yield return at + 1 < Turns.Count && Turns[at + 1].Row is var trough
                ? [Name, Periods[peak.Row], Periods[trough], trough - peak.Row, Values?[trough] - Values?[peak.Row]]
                : [Name, Periods[peak.Row], null, null, null];
        }
    }
}
