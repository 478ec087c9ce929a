using Archive.Core;
using Archive.Queries.Transformations;
using NodaTime;

namespace Archive.Experiments.Samples;

/// <summary>The rows of a sample and the target's value in each, NaN where it has none.</summary>
/// <param name="StepsTo">The rows from the last one to the one that stands for a period of the target.</param>
internal sealed record TargetWindow(PeriodGrid Grid, TimePeriod[] Periods, double[] Y, Func<TimePeriod, int> StepsTo)
{
    /// <summary>The last <c>window</c> periods up to the target's newest value.</summary>
    public static TargetWindow Of(Observations history, SampleSpec spec)
    {
        var grid = PeriodGrid.Of(history);
        var last = history.LastWithValue!.Value;
        var earliest = EarliestPeriod(history, spec, last);
        var periods = grid.EndingAt(last, RowCount(grid, earliest, last, spec.Window));
        var y = Array.ConvertAll(periods, period =>
            last.Frequency.IsDated() ? Transforms.OnOrBefore(history, period.Index) : history[period]
        );
        return new(grid, periods, y, period => grid.Steps(last, period));
    }

    private static TimePeriod EarliestPeriod(Observations history, SampleSpec spec, TimePeriod last)
    {
        // A stated window keeps its length even where it begins before the target, short of the calendar's own start.
        var first = spec.Window is null
            ? history.Rows().First(row => !double.IsNaN(row.Value)).Period
            : TimePeriod.Containing(new LocalDate(3, 1, 1), last.Frequency);
        if (spec.Start is not { } stated)
            return first;

        var start = TimePeriod.Containing(stated.FirstDay, last.Frequency);
        if (start > last)
            throw new RefusalException(
                "sample.too_short",
                $"The sample starts in {stated}, after the target's last value, for {last}.",
                "Set an earlier 'start'."
            );

        return start > first ? start : first;
    }

    private static int RowCount(PeriodGrid grid, TimePeriod earliest, TimePeriod last, int? window)
    {
        // Counting business days back to the calendar's start would take long, and a window never reaches that far.
        if (window is { } length && last.Since(earliest) > 2 * length + 10)
            return length;

        var available = grid.Steps(earliest, last) + 1;
        return Math.Clamp(available, 1, window ?? int.MaxValue);
    }
}
