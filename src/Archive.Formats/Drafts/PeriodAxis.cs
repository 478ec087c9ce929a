using System.Runtime.CompilerServices;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Tables;
using NodaTime;

namespace Archive.Formats.Drafts;

/// <summary>
/// The periods down a table whose columns share them. It lays a column out by the calendar, whatever the order of the
/// rows.
/// </summary>
internal sealed class PeriodAxis(Draft draft, DatedTable table, TimePeriod[] periods)
{
    private readonly Dictionary<Frequency, (int[], bool)> _indexes = [];
    private readonly Dictionary<(double[] Column, TimePeriod Day), double> _lastQuotes = [];
    private readonly Lazy<Frequency?> _spacing = new(() => FrequencyFinder.OfTable(periods));
    private ILookup<TimePeriod, int>? _rowsByPeriod;

    /// <summary>The spacing of all the rows, where they have one.</summary>
    private Frequency? Spacing => _spacing.Value;

    /// <summary>The frequency of a series that has these columns.</summary>
    public Frequency FrequencyOf(string name, params IReadOnlyList<double[]> columns)
    {
        var withValues = Enumerable
            .Range(0, periods.Length)
            .Where(i => columns.Any(cells => double.IsFinite(cells[i])));
        return FrequencyFinder.Find(draft, name, withValues.Select(i => (periods[i], i)), table.Place, Spacing);
    }

    /// <param name="column">Given up by the caller: it may become the result.</param>
    /// <param name="isShared">
    /// True when rows may be there for other columns' sake. Gaps before the first number and after the last, and the
    /// days off of a daily series, were then never published. All other gaps are published as missing.
    /// </param>
    public Observations LayOut(string name, double[] column, Frequency frequency, bool isShared)
    {
        var gap = frequency.IsDated() && (isShared || frequency != Spacing) ? Cell.Absent : Cell.Missing;
        var (indexes, areConsecutive) = Indexes(frequency);
        return areConsecutive
            ? LayOutInPlace(column, new TimePeriod(frequency, indexes[0]), gap, isShared)
            : LayOutScattered(name, column, frequency, gap, isShared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Observations LayOutInPlace(double[] column, TimePeriod start, double gap, bool isShared)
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
    private Observations LayOutScattered(string name, double[] column, Frequency frequency, double gap, bool isShared)
    {
        var indexes = Indexes(frequency).Indexes;
        var first = int.MaxValue;
        var last = -1;
        for (var i = 0; i < column.Length; i++)
        {
            if (isShared && !double.IsFinite(column[i]))
                continue;

            first = Math.Min(first, indexes[i]);
            last = Math.Max(last, indexes[i]);
        }

        if (last < 0)
            return Observations.Empty(frequency);

        if (last - first > ReadLimit.Span.Max)
            throw ReadLimit.Span.Exceeded(table.Place(Array.IndexOf(indexes, last)));

        var span = last - first + 1;
        draft.Reserve(span, table.Grid.File);
        var cells = GC.AllocateUninitializedArray<double>(span);
        cells.AsSpan().Fill(Cell.Absent);
        for (var i = 0; i < column.Length; i++)
        {
            var at = indexes[i] - first;
            if ((uint)at >= (uint)cells.Length)
                continue;

            if (double.IsNaN(cells[at]))
                cells[at] = double.IsNaN(column[i]) ? gap : column[i];
            else if (!double.IsNaN(column[i]) && column[i] != cells[at])
                cells[at] = ResolveRepeat(name, column, frequency, i);
        }

        return Observations.Adopt(frequency, first, cells);
    }

    private (int[] Indexes, bool AreConsecutive) Indexes(Frequency frequency)
    {
        if (_indexes.TryGetValue(frequency, out var known))
            return known;

        var indexes = Array.ConvertAll(periods, period => period.As(frequency).Index);
        var areConsecutive = indexes.SequenceEqual(Enumerable.Range(indexes[0], indexes.Length));
        _indexes[frequency] = (indexes, areConsecutive);
        return (indexes, areConsecutive);
    }

    /// <summary>
    /// Of the values quoted at different times of one day, the last stands. Any other pair for one period is refused.
    /// </summary>
    private double ResolveRepeat(string name, double[] column, Frequency frequency, int repeat)
    {
        var day = periods[repeat];
        if (_lastQuotes.TryGetValue((column, day), out var settled))
            return settled;

        if (frequency != Frequency.Daily || LastQuote(column, day) is not { } last)
            throw ConflictAt(name, column, frequency, repeat);

        draft.Notes.Add($"{Words.Quote(name)} has several times on some days; the last of each day was kept.");
        _lastQuotes[(column, day)] = last;
        return last;
    }

    /// <summary>Null unless each of the day's values has a time of day, and no time has two values.</summary>
    private double? LastQuote(double[] column, TimePeriod day)
    {
        _rowsByPeriod ??= Enumerable.Range(0, periods.Length).ToLookup(i => periods[i]);

        var valueByTime = new OrderedDictionary<Moment, double>();
        foreach (var i in _rowsByPeriod[day].Where(i => double.IsFinite(column[i])))
        {
            if (VintageText.Of(day, table.Labels[i]) is not { When: { IsDay: false } time })
                return null;

            if (!valueByTime.TryAdd(time, column[i]) && valueByTime[time] != column[i])
                return null;
        }

        return valueByTime.MaxBy(quote => quote.Key.In(DateTimeZone.Utc)).Value;
    }

    private RefusalException ConflictAt(string name, double[] column, Frequency frequency, int second)
    {
        var indexes = Indexes(frequency).Indexes;
        var samePeriod = Enumerable.Range(0, second).Where(i => indexes[i] == indexes[second]);
        var first = samePeriod.First(i => double.IsFinite(column[i]) && column[i] != column[second]);
        var period = new TimePeriod(frequency, indexes[second]);
        return Conflict.Of(
            name,
            period,
            table.Grid,
            (table.Rows[first], column[first]),
            (table.Rows[second], column[second])
        );
    }
}
