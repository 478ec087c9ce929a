using System.Runtime.CompilerServices;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Tables;

namespace Archive.Formats.Drafts;

/// <summary>The periods down a table whose columns share them. It lays a column out by the calendar, whatever the order of the rows.</summary>
internal sealed class PeriodAxis(Draft draft, DatedTable table, TimePeriod[] periods)
{
    private readonly Dictionary<Frequency, (int[], bool)> _indexes = [];
    private readonly Dictionary<(double[] Column, TimePeriod Day), double> _latest = [];
    private readonly Lazy<Frequency?> _spacing = new(() => FrequencyFinder.OfTable(periods));
    private ILookup<TimePeriod, int>? _rivals;

    /// <summary>The spacing of all the rows, where they have one.</summary>
    private Frequency? Spacing => _spacing.Value;

    /// <summary>The frequency of a series that has these columns.</summary>
    public Frequency FrequencyOf(string name, params IReadOnlyList<double[]> columns) =>
        FrequencyFinder.Find(
            draft,
            name,
            Enumerable
                .Range(0, periods.Length)
                .Where(i => columns.Any(cells => double.IsFinite(cells[i])))
                .Select(i => (periods[i], i)),
            table.Place,
            Spacing
        );

    /// <param name="column">Given up by the caller: it may become the result.</param>
    /// <param name="isShared">
    /// True when rows may be there for other columns' sake. Gaps before the first number and after the last, and the days off of a daily series,
    /// were then never published. All other gaps are published as missing.
    /// </param>
    public Observations Lay(string name, double[] column, Frequency frequency, bool isShared)
    {
        var gap = frequency.IsDated() && (isShared || frequency != Spacing) ? Cell.Absent : Cell.Missing;
        var (indexes, areConsecutive) = Indexes(frequency);
        return areConsecutive
            ? InPlace(column, new TimePeriod(frequency, indexes[0]), gap, isShared)
            : Scattered(name, column, frequency, gap, isShared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Observations InPlace(double[] column, TimePeriod start, double gap, bool isShared)
    {
        var first = 0;
        var end = column.Length;
        while (isShared && first < end && double.IsNaN(column[first]))
            column[first++] = Cell.Absent;
        while (isShared && first < end && double.IsNaN(column[end - 1]))
            column[--end] = Cell.Absent;
        foreach (ref var cell in column.AsSpan(first..end))
        {
            if (double.IsNaN(cell))
                cell = gap;
        }

        return Observations.Adopt(start.Frequency, start.Index, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Observations Scattered(string name, double[] column, Frequency frequency, double gap, bool isShared)
    {
        var indexes = Indexes(frequency).Indexes;
        var first = int.MaxValue;
        var last = -1;
        for (var i = 0; i < column.Length; i++)
        {
            if (!isShared || double.IsFinite(column[i]))
                (first, last) = (Math.Min(first, indexes[i]), Math.Max(last, indexes[i]));
        }

        if (last < 0)
            return Observations.Empty(frequency);
        if (last - first > Limit.Span.Most)
            throw Limit.Span.Passed(table.Place(Array.IndexOf(indexes, last)));
        draft.Reserve(last - first + 1, table.Grid.File);
        var cells = GC.AllocateUninitializedArray<double>(last - first + 1);
        cells.AsSpan().Fill(Cell.Absent);
        for (var i = 0; i < column.Length; i++)
        {
            var at = indexes[i] - first;
            if ((uint)at >= (uint)cells.Length)
                continue;
            if (double.IsNaN(cells[at]))
                cells[at] = double.IsNaN(column[i]) ? gap : column[i];
            else if (!double.IsNaN(column[i]) && column[i] != cells[at])
                cells[at] = OfTwo(name, column, frequency, i);
        }

        return Observations.Adopt(frequency, first, cells);
    }

    private (int[] Indexes, bool AreConsecutive) Indexes(Frequency frequency)
    {
        if (_indexes.TryGetValue(frequency, out var known))
            return known;
        var indexes = Array.ConvertAll(periods, period => period.As(frequency).Index);
        return _indexes[frequency] = (indexes, indexes.SequenceEqual(Enumerable.Range(indexes[0], indexes.Length)));
    }

    /// <summary>Of the values quoted at different times of one day, the last stands. Any other pair for one period is refused.</summary>
    private double OfTwo(string name, double[] column, Frequency frequency, int second)
    {
        var indexes = Indexes(frequency).Indexes;
        _rivals ??= Enumerable.Range(0, periods.Length).ToLookup(i => periods[i]);
        if (_latest.TryGetValue((column, periods[second]), out var settled))
            return settled;
        var sameDay = _rivals[periods[second]]
            .Where(i => double.IsFinite(column[i]))
            .Select(i => (Index: i, Time: VintageText.Of(periods[i], table.Labels[i])))
            .ToArray();
        var quotes = sameDay
            .Where(quote => quote.Time is { When.IsDay: false })
            .DistinctBy(quote => (quote.Time, column[quote.Index]))
            .ToArray();
        if (
            frequency == Frequency.Daily
            && sameDay.All(quote => quote.Time is { When.IsDay: false })
            && quotes.DistinctBy(quote => quote.Time).Count() == quotes.Length
        )
        {
            draft.Notes.Add($"{Words.Quote(name)} has several times on some days; the last of each day was kept.");
            return _latest[(column, periods[second])] = column[
                quotes.MaxBy(quote => quote.Time!.Value.When.In(NodaTime.DateTimeZone.Utc)).Index
            ];
        }

        var first = Enumerable
            .Range(0, second)
            .First(i => indexes[i] == indexes[second] && double.IsFinite(column[i]) && column[i] != column[second]);
        throw Conflict.Of(
            name,
            new TimePeriod(frequency, indexes[second]),
            table.Grid,
            (table.Rows[first], column[first]),
            (table.Rows[second], column[second])
        );
    }
}
