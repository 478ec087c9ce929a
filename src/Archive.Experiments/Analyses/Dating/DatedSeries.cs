using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>A series, an index or a group with its turning points.</summary>
/// <param name="Values">
/// What was dated, in percent where it has logarithms; null for a chronology that no one series stands behind.
/// </param>
internal sealed record DatedSeries(
    object Name,
    TimePeriod[] Periods,
    double[]? Values,
    IReadOnlyList<TurningPoint> Turns
)
{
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

    /// <summary>The adjustment hands back the same array where it finds no seasons.</summary>
    public bool LooksSeasonal =>
        Values is not null && SeasonalAdjustment.IfSeasonal(Values, Periods[0].Frequency.PerYear()) != Values;

    public static bool IsIndicator(double[] values) => Array.TrueForAll(values, value => value is 0 or 1);

    /// <summary>
    /// Dates the logarithm of a column where it is always positive. A column of zeros and ones is a recession
    /// indicator, and is read as it stands.
    /// </summary>
    public static DatedSeries Of(AnalysisTask task, AlignedSeries read, int column)
    {
        var series = read.Series[column];
        var values = read.Column(column);
        if (IsIndicator(values) && values.Distinct().Count() == 2)
            return new(series, read.Periods, Values: null, Chronology.Turns(values));

        return EstimationFailures.WithSeriesNames([series], () =>
            Of(task, series, read, PercentLogs.LogsIfPositive(values))
        );
    }

    /// <summary>Dates values that lie on the periods of <paramref name="calendar"/>.</summary>
    public static DatedSeries Of(AnalysisTask task, object name, AlignedSeries calendar, double[] values)
    {
        var rules = Rules(task, calendar.PerYear);
        var turns = calendar.PerYear == 12 ? BryBoschan.Monthly(values, rules) : BryBoschan.Unsmoothed(values, rules);
        return new(name, calendar.Periods, values, turns);
    }

    private static DatingRules Rules(AnalysisTask task, int periodsPerYear)
    {
        var usual = periodsPerYear switch
        {
            12 => DatingRules.Monthly,
            4 => DatingRules.Quarterly,
            _ => DatingRules.Annual,
        };
        return usual with
        {
            MinPhase = task.Get(MinPhase) ?? usual.MinPhase,
            MinCycle = task.Get(MinCycle) ?? usual.MinCycle,
            SharpFall = task.Get(SharpFall) ?? usual.SharpFall,
        };
    }
}
