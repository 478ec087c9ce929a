using Archive.Core;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Samples;

/// <summary>
/// Moves a series so that its newest value lies on the last row. A more frequent series gives each row the mean of one row's length of values,
/// counted back from its newest, so every row is as far ahead of the target as the last one is. A less frequent series repeats its values.
/// </summary>
internal static class RaggedEdge
{
    private const int OldestEdge = 6;

    /// <summary>Why the series cannot stand beside a target whose newest period is that one; null when it can.</summary>
    public static string? Staleness(Observations values, TimePeriod last)
    {
        if (values.LastWithValue is not { } newest)
            return "it has no values";
        var coarser = (Frequency)Math.Max((int)values.Frequency, (int)last.Frequency);
        return
            TimePeriod.Containing(last.LastDay, coarser).Since(TimePeriod.Containing(newest.LastDay, coarser))
            > OldestEdge
            ? $"its newest value, for {newest}, is over {OldestEdge} periods older than the target's"
            : null;
    }

    /// <summary>One value for each row, oldest first; NaN where there is none.</summary>
    public static double[] Align(Observations values, PeriodGrid grid, int rows)
    {
        var column = new double[rows];
        if (values.LastWithValue is not { } newest)
        {
            Array.Fill(column, double.NaN);
            return column;
        }
        if (grid.Frequency.IsDated())
            return
            [
                .. grid.EndingAt(TimePeriod.Containing(newest.LastDay, grid.Frequency), rows)
                    .Select(day => On(values, day)),
            ];
        var end = newest.Index;
        for (var back = 0; back < rows; back++)
        {
            var before = Earlier(newest, (back + 1) * (12 / grid.Frequency.PerYear()));
            column[rows - 1 - back] = Mean(values, Math.Min(before + 1, end), end);
            end = before;
        }
        return column;
    }

    private static double On(Observations values, TimePeriod day) =>
        values.Frequency.IsDated()
            ? Transforms.OnOrBefore(values, day.Index)
            : values[TimePeriod.Containing(day.FirstDay, values.Frequency)];

    /// <summary>The index of the period that many months earlier.</summary>
    private static int Earlier(TimePeriod period, int months) =>
        !period.Frequency.IsDated() ? period.Index - months / (12 / period.Frequency.PerYear())
        : months / 12 + 1 < period.FirstDay.Year
            ? TimePeriod.Containing(period.FirstDay.PlusMonths(-months), Frequency.Daily).Index
        : 0;

    private static double Mean(Observations values, int from, int to)
    {
        var sum = 0.0;
        var count = 0;
        for (var index = from; index <= to; index++)
        {
            if (values.CellAt(index) is var cell && !double.IsNaN(cell))
            {
                sum = sum + cell;
                count = count + 1;
            }
        }
        return count == 0 ? double.NaN : sum / count;
    }
}
