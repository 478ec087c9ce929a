using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Experiments.Preparation;
using NodaTime;

namespace Archive.Experiments.Samples;

/// <summary>
/// Gives each past row the predictor's newest value as it stood on the same day of that past month (or quarter, or
/// year), from the vintage of that day. Rows from before the series' first vintage get today's values, cut to today's
/// ragged edge.
/// </summary>
internal static class SameDay
{
    /// <summary>A year-on-year change, and a few differences after it, reach this far back.</summary>
    private const int MonthsOfLags = 14;
    private const int PeriodsOfLags = 5;

    /// <param name="through">
    /// The last period whose values count on the last row; it moves back with the rows. Null for no limit.
    /// </param>
    public static double[] Column(PreparedSeries series, TargetWindow window, KnownData data, TimePeriod? through)
    {
        var column = RaggedEdge.Align(series.Values, window.Grid, window.Y.Length);
        var vintages = data.Vintages(series.Series);
        var now = data.Moment.InZone(data.ZoneOf(series.Series.Dataset));
        var known = new GrowingVintage(vintages, data.Find(series.Series)!.Frequency);

        var lastRow = column.Length - 1;
        for (var row = 0; row < lastRow; row++)
        {
            known.AdvanceTo(SameMomentIn(window.Periods[row], window.Periods[^1], now));
            if (!known.HasBegun)
                continue;

            var limit = int.MaxValue;
            if (through is { } period)
                limit = TimePeriod.Containing(window.Grid.Plus(period, row - lastRow).LastDay, known.Frequency).Index;

            var newest = series.Treat(known.Tail(limit, series.Values.Frequency));
            var isStale = RaggedEdge.Staleness(newest, window.Periods[row]) is not null;
            column[row] = isStale ? double.NaN : RaggedEdge.Align(newest, window.Grid, rows: 1)[0];
        }

        return column;
    }

    /// <summary>The moment that is as long before now as the row is before the last row.</summary>
    private static Instant SameMomentIn(TimePeriod row, TimePeriod last, ZonedDateTime now)
    {
        var day = SameDayIn(row, last, now.Date);
        return day.At(now.TimeOfDay).InZoneLeniently(now.Zone).ToInstant();
    }

    private static LocalDate SameDayIn(TimePeriod row, TimePeriod last, LocalDate today)
    {
        if (row.Frequency.IsDated())
            return today.PlusDays(row.Index - last.Index);

        var months = last.Since(row) * 12 / row.Frequency.PerYear();
        var day = today.PlusMonths(-months);
        var isMonthEnd = today == today.With(DateAdjusters.EndOfMonth);
        return isMonthEnd ? day.With(DateAdjusters.EndOfMonth) : day;
    }

    /// <summary>A series as it stood at a moment that only moves forward.</summary>
    private sealed class GrowingVintage(IReadOnlyList<Vintage> vintages, Frequency frequency)
    {
        private readonly ObservationsBuilder _values = new(frequency);
        private int _applied;
        private int _firstIndex = int.MaxValue;
        private int _lastIndex = int.MinValue;

        public Frequency Frequency => _values.Frequency;

        public bool HasBegun => _applied > 0;

        public void AdvanceTo(Instant moment)
        {
            while (_applied < vintages.Count && vintages[_applied].Published <= moment)
            {
                foreach (var change in vintages[_applied].Changes)
                {
                    var index = change.Period.Index;
                    _values.Put(index, change.After);
                    _firstIndex = Math.Min(_firstIndex, index);
                    _lastIndex = Math.Max(_lastIndex, index);
                }

                _applied++;
            }
        }

        /// <summary>Just enough of the newest values for the treatments to give the newest of all.</summary>
        /// <param name="limit">The index of the last period that counts.</param>
        /// <param name="treated">The series' frequency after its treatments.</param>
        public Observations Tail(int limit, Frequency treated)
        {
            var last = Math.Min(_lastIndex, limit);
            while (last >= _firstIndex && double.IsNaN(_values.CellAt(last)))
                last--;

            if (last < _firstIndex)
                return Observations.Empty(Frequency);

            var months = MonthsOfLags + PeriodsOfLags * 12 / treated.PerYear();
            var reach = Frequency.IsDated() ? 31 * months : months * Frequency.PerYear() / 12;
            var start = Math.Max(_firstIndex, last - reach);
            var cells = new double[last - start + 1];
            for (var offset = 0; offset < cells.Length; offset++)
                cells[offset] = _values.CellAt(start + offset);

            return Observations.Adopt(Frequency, start, cells);
        }
    }
}
