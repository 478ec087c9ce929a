using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Experiments.Preparation;
using NodaTime;

namespace Archive.Experiments.Samples;

/// <summary>
/// Gives each past row the predictor's newest value as it stood on the same day of that past month (or quarter, or year), from the vintage of that day.
/// Rows from before the series' first vintage get today's values, cut to today's ragged edge.
/// </summary>
internal static class SameDay
{
    /// <summary>A year-on-year change, and a few differences after it, reach this far back.</summary>
    private const int MonthsOfLags = 14;
    private const int PeriodsOfLags = 5;

    /// <param name="through">The last period whose values count on the last row; it moves back with the rows. Null for no limit.</param>
    public static double[] Column(PreparedSeries series, TargetWindow window, KnownData data, TimePeriod? through)
    {
        var column = RaggedEdge.Align(series.Values, window.Grid, window.Y.Length);
        var vintages = data.Vintages(series.Series);
        var now = data.Moment.InZone(data.ZoneOf(series.Series.Dataset));
        var known = new ObservationsBuilder(data.Find(series.Series)!.Frequency);
        var next = 0;
        var first = int.MaxValue;
        var last = int.MinValue;
        for (var row = 0; row < column.Length - 1; row++)
        {
            var then = Earlier(now, window.Periods[row], window.Periods[^1]);
            for (; next < vintages.Count && vintages[next].Published <= then; next++)
            {
                foreach (var change in vintages[next].Changes)
                {
                    known.Put(change.Period.Index, change.After);
                    (first, last) = (Math.Min(first, change.Period.Index), Math.Max(last, change.Period.Index));
                }
            }
            if (next == 0)
                continue;
            var end = through is { } period
                ? TimePeriod
                    .Containing(window.Grid.Plus(period, row + 1 - column.Length).LastDay, known.Frequency)
                    .Index
                : last;
            var newest = series.Treat(Tail(known, first, Math.Min(last, end), series.Values.Frequency));
            column[row] = RaggedEdge.Staleness(newest, window.Periods[row]) is null
                ? RaggedEdge.Align(newest, window.Grid, rows: 1)[0]
                : double.NaN;
        }
        return column;
    }

    /// <summary>The moment that is as long before now as the row is before the last row.</summary>
    private static Instant Earlier(ZonedDateTime now, TimePeriod row, TimePeriod last)
    {
        var day = now.Date;
        var months = last.Since(row) * 12 / row.Frequency.PerYear();
        var then = row.Frequency.IsDated() ? day.PlusDays(row.Index - last.Index) : day.PlusMonths(-months);
        var isMonthEnd = !row.Frequency.IsDated() && day == day.With(DateAdjusters.EndOfMonth);
        return (isMonthEnd ? then.With(DateAdjusters.EndOfMonth) : then)
            .At(now.TimeOfDay)
            .InZoneLeniently(now.Zone)
            .ToInstant();
    }

    /// <summary>Just enough of the newest values for the treatments to give the newest of all.</summary>
    private static Observations Tail(ObservationsBuilder known, int first, int last, Frequency treated)
    {
        while (last >= first && double.IsNaN(known.CellAt(last)))
            last--;
        if (last < first)
            return Observations.Empty(known.Frequency);
        var months = MonthsOfLags + PeriodsOfLags * 12 / treated.PerYear();
        var start = Math.Max(
            first,
            last - (known.Frequency.IsDated() ? 31 * months : months * known.Frequency.PerYear() / 12)
        );
        var cells = new double[last - start + 1];
        for (var at = 0; at < cells.Length; at++)
            cells[at] = known.CellAt(start + at);
        return Observations.Adopt(known.Frequency, start, cells);
    }
}
