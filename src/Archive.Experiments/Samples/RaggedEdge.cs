using Archive.Core;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Samples;

/// <summary>
/// Moves a series so that its newest value lies on the last row. A more frequent series gives each row the mean of one
/// row's length of values, counted back from its newest, so every row is as far ahead of the target as the last one is.
/// A less frequent series repeats its values.
/// </summary>
internal static class RaggedEdge
{
    private const int MaxPeriodsBehind = 6;

    /// <summary>Why the series is too old for a target whose newest period is that one; null when it is not.</summary>
    public static string? Staleness(Observations values, TimePeriod last)
    {
        if (values.LastWithValue is not { } newest)
            return "it has no values";

        var coarser = values.Frequency > last.Frequency ? values.Frequency : last.Frequency;
        var targetEdge = TimePeriod.Containing(last.LastDay, coarser);
        var ownEdge = TimePeriod.Containing(newest.LastDay, coarser);
        if (targetEdge.Since(ownEdge) > MaxPeriodsBehind)
            return $"its newest value, for {newest}, is over {MaxPeriodsBehind} periods older than the target's";

        return null;
    }

    /// <summary>One value for each row, oldest first; NaN where there is none.</summary>
    public static double[] Align(Observations values, PeriodGrid grid, int rows)
    {
        if (values.LastWithValue is not { } newest)
            return [.. Enumerable.Repeat(double.NaN, rows)];

        if (grid.Frequency.IsDated())
        {
            var days = grid.EndingAt(TimePeriod.Containing(newest.LastDay, grid.Frequency), rows);
            return Array.ConvertAll(days, day => ValueOn(values, day));
        }

        var column = new double[rows];
        var monthsPerRow = 12 / grid.Frequency.PerYear();
        var end = newest.Index;
        for (var back = 0; back < rows; back++)
        {
            var previousEnd = IndexBefore(newest, (back + 1) * monthsPerRow);
            column[rows - 1 - back] = Mean(values, Math.Min(previousEnd + 1, end), end);
            end = previousEnd;
        }

        return column;
    }

    private static double ValueOn(Observations values, TimePeriod day) =>
        values.Frequency.IsDated()
            ? Transforms.OnOrBefore(values, day.Index)
            : values[TimePeriod.Containing(day.FirstDay, values.Frequency)];

    /// <summary>The index of the period that many months earlier.</summary>
    private static int IndexBefore(TimePeriod period, int months)
    {
        if (!period.Frequency.IsDated())
        {
            var monthsPerPeriod = 12 / period.Frequency.PerYear();
            return period.Index - months / monthsPerPeriod;
        }

        var reachesCalendarStart = months / 12 + 1 >= period.FirstDay.Year;
        if (reachesCalendarStart)
            return 0;

        return TimePeriod.Containing(period.FirstDay.PlusMonths(-months), Frequency.Daily).Index;
    }

    private static double Mean(Observations values, int from, int to)
    {
        var sum = 0.0;
        var count = 0;
        for (var index = from; index <= to; index++)
        {
            var cell = values.CellAt(index);
            if (double.IsNaN(cell))
                continue;

            sum += cell;
            count++;
        }

        return count == 0 ? double.NaN : sum / count;
    }
}
