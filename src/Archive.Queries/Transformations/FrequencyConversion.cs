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
/// Converts to a lower frequency by FRED's rules: a week belongs to the period that holds its date, gaps inside the
/// series are skipped, and the first and last results are missing unless nearly all their inputs are there. Weeks made
/// from days end on Friday unless another day is given.
/// </summary>
internal static class FrequencyConversion
{
    /// <exception cref="RefusalException">The text is not avg, sum or eop.</exception>
    public static Aggregation ParseAggregation(string text) =>
        text switch
        {
            "avg" => Aggregation.Avg,
            "sum" => Aggregation.Sum,
            "eop" => Aggregation.Eop,
            _ => throw new RefusalException(
                "aggregation.unknown",
                $"'{text}' is not a way to aggregate.",
                Spelling.Suggest(text, ["avg", "sum", "eop"])
            ),
        };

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
        var start = series.Start;
        while (start < series.End)
        {
            var period = Containing(new TimePeriod(series.Frequency, start), frequency, weekEnd ?? IsoDayOfWeek.Friday);
            var end = Math.Min(series.End, TimePeriod.Containing(period.LastDay, series.Frequency).Index + 1);
            var totals = Totals.Of(series.Cells[(start - series.Start)..(end - series.Start)]);
            if (totals.IsStated)
            {
                var isLast = newest < end;
                var mustBeWhole = isLast ? !soFar : isFirst;
                var minCount = mustBeWhole ? MinCountOfWhole(series.Frequency, frequency) : 1;
                result.TrySet(period, totals.Count < minCount ? double.NaN : totals.Aggregate(aggregation));
            }

            start = end;
            isFirst = isFirst && totals.Count == 0;
        }

        return result.Build();
    }

    /// <summary>The series averaged to that frequency if it is more frequent, and otherwise as it is.</summary>
    public static Observations AtMost(Frequency finest, Observations values) =>
        values.Frequency < finest ? Convert(values, finest) : values;

    private static TimePeriod Containing(TimePeriod period, Frequency frequency, IsoDayOfWeek weekEnd)
    {
        var day = period.FirstDay;
        if (frequency == Frequency.Weekly)
            day = day.With(DateAdjusters.NextOrSame(weekEnd));

        return TimePeriod.Containing(day, frequency);
    }

    /// <summary>How many numbers make a period count as whole: about four in five, for days and weeks.</summary>
    private static int MinCountOfWhole(Frequency from, Frequency to) =>
        (from, to) switch
        {
            (Frequency.Daily, _) => 208 / to.PerYear(),
            (Frequency.Weekly, Frequency.Monthly) => 3,
            (Frequency.Weekly, Frequency.Annual) => 39,
            (Frequency.Weekly, _) => 40 / to.PerYear(),
            _ => from.PerYear() / to.PerYear(),
        };

    /// <summary>The numbers among the cells of one longer period.</summary>
    /// <param name="IsStated">True if any cell was published, even as missing.</param>
    private readonly record struct Totals(double Sum, double Last, int Count, bool IsStated)
    {
        public static Totals Of(ReadOnlySpan<double> cells)
        {
            var sum = 0.0;
            var last = double.NaN;
            var count = 0;
            var isStated = false;
            foreach (var cell in cells)
            {
                isStated |= !Cell.IsAbsent(cell);
                if (double.IsNaN(cell))
                    continue;

                sum += cell;
                last = cell;
                count++;
            }

            return new Totals(sum, last, count, isStated);
        }

        public double Aggregate(Aggregation aggregation) =>
            aggregation switch
            {
                Aggregation.Avg => Sum / Count,
                Aggregation.Sum => Sum,
                _ => Last,
            };
    }
}
