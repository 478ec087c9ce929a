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
        // A stated window keeps its length even where it begins before the target does, short of the calendar's own start.
        var first = spec.Window is null
            ? history.Rows().First(row => !double.IsNaN(row.Value)).Period
            : TimePeriod.Containing(new LocalDate(3, 1, 1), last.Frequency);
        var start = spec.Start is { } stated ? TimePeriod.Containing(stated.FirstDay, last.Frequency) : first;
        if (spec.Start is not null && start > last)
            throw new RefusalException(
                "sample.too_short",
                $"The sample starts in {spec.Start}, after the target's last value, for {last}.",
                "Set an earlier 'start'."
            );
        var from = start > first ? start : first;
        // Counting business days back to the calendar's start would take long, and a window never reaches that far.
        var available =
            spec.Window is { } window && last.Since(from) > 2 * window + 10 ? window : grid.Steps(from, last) + 1;
        var periods = grid.EndingAt(last, Math.Clamp(available, 1, spec.Window ?? int.MaxValue));
        double[] y =
        [
            .. periods.Select(period =>
                last.Frequency.IsDated() ? Transforms.OnOrBefore(history, period.Index) : history[period]
            ),
        ];
        return new(grid, periods, y, period => grid.Steps(last, period));
    }
}
