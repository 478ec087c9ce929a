using Archive.Core;
using NodaTime;

namespace Archive.Queries.Transformations;

internal enum Aggregation
{
    Avg,
    Sum,
    Eop,
}

/// <summary>
/// Converts to a lower frequency by FRED's rules: a week belongs to the period that holds its date, gaps inside the series are skipped,
/// and the first and last results are missing unless nearly all their inputs are there. Weeks made from days end on Friday unless another day is given.
/// </summary>
internal static class FrequencyConversion
{
    private static readonly string[] Words = ["avg", "sum", "eop"];

    /// <exception cref="RefusalException">The text is not avg, sum or eop.</exception>
    public static Aggregation ParseAggregation(string text) =>
        Array.IndexOf(Words, text) is var at and >= 0
            ? (Aggregation)at
            : throw new RefusalException(
                "aggregation.unknown",
                $"'{text}' is not a way to aggregate.",
                Spelling.Suggest(text, Words)
            );

    /// <param name="soFar">True gives the last period what there is of it, such as the month to date.</param>
    /// <exception cref="RefusalException">The frequency asked for is higher than the series' own.</exception>
    public static Observations Convert(
        Observations series,
        Frequency frequency,
        Aggregation aggregation = Aggregation.Avg,
        bool soFar = false,
        IsoDayOfWeek? weekEnd = null
    )
    {
        if (frequency == series.Frequency)
            return series;
        if (frequency < series.Frequency)
        {
            throw new RefusalException(
                "frequency.higher",
                $"The series is {series.Frequency.Name()}, and cannot be aggregated to {frequency.Name()}.",
                "Ask for a lower frequency, or use 'archive analyze disaggregate'."
            );
        }
        var result = new ObservationsBuilder(frequency);
        var newest = series.LastWithValue?.Index;
        var isFirst = true;
        for (var start = series.Start; start < series.End; )
        {
            var period = Holding(new TimePeriod(series.Frequency, start), frequency, weekEnd ?? IsoDayOfWeek.Friday);
            var end = Math.Min(series.End, TimePeriod.Containing(period.LastDay, series.Frequency).Index + 1);
            var (value, count, isStated) = Aggregate(
                series.Cells[(start - series.Start)..(end - series.Start)],
                aggregation
            );
            var mustBeWhole = newest < end ? !soFar : isFirst;
            if (isStated)
                result.TrySet(
                    period,
                    count < (mustBeWhole ? Enough(series.Frequency, frequency) : 1) ? double.NaN : value
                );
            start = end;
            isFirst = isFirst && count == 0;
        }
        return result.Build();
    }

    private static (double Value, int Count, bool IsStated) Aggregate(
        ReadOnlySpan<double> cells,
        Aggregation aggregation
    )
    {
        var sum = 0.0;
        var last = double.NaN;
        var count = 0;
        var isStated = false;
        foreach (var cell in cells)
        {
            isStated |= !Cell.IsAbsent(cell);
            if (!double.IsNaN(cell))
            {
                sum = sum + cell;
                last = cell;
                count = count + 1;
            }
        }
        return (
            aggregation switch
            {
                Aggregation.Avg => sum / count,
                Aggregation.Sum => sum,
                _ => last,
            },
            count,
            isStated
        );
    }

    private static TimePeriod Holding(TimePeriod period, Frequency frequency, IsoDayOfWeek weekEnd) =>
        TimePeriod.Containing(
            frequency == Frequency.Weekly ? period.FirstDay.With(DateAdjusters.NextOrSame(weekEnd)) : period.FirstDay,
            frequency
        );

    private static int Enough(Frequency from, Frequency to) =>
        (from, to) switch
        {
            (Frequency.Daily, _) => 208 / to.PerYear(),
            (Frequency.Weekly, Frequency.Monthly) => 3,
            (Frequency.Weekly, Frequency.Annual) => 39,
            (Frequency.Weekly, _) => 40 / to.PerYear(),
            _ => from.PerYear() / to.PerYear(),
        };

    /// <summary>The series averaged to that frequency if it is more frequent, and otherwise as it is.</summary>
    public static Observations AtMost(Frequency finest, Observations values) =>
        values.Frequency < finest ? Convert(values, finest) : values;
}
