using System.Runtime.InteropServices;

namespace Archive.Core;

/// <summary>The cells of one series in one statement or vintage, laid out by the calendar. Immutable.</summary>
public sealed class Observations
{
    private readonly double[] _cells;

    private Observations(Frequency frequency, int start, double[] cells)
    {
        Frequency = frequency;
        Start = start;
        _cells = cells;
    }

    /// <summary>The length of its periods.</summary>
    public Frequency Frequency { get; }

    /// <summary>True when it holds no period at all.</summary>
    public bool IsEmpty => _cells.Length == 0;

    /// <summary>The earliest period held, with a value or not.</summary>
    public TimePeriod? First => IsEmpty ? null : new TimePeriod(Frequency, Start);

    /// <summary>The latest period held, with a value or not.</summary>
    public TimePeriod? Last => IsEmpty ? null : new TimePeriod(Frequency, End - 1);

    /// <summary>The latest period that has a number.</summary>
    public TimePeriod? LastWithValue
    {
        get
        {
            var last = Array.FindLastIndex(_cells, double.IsFinite);
            return last < 0 ? null : new TimePeriod(Frequency, Start + last);
        }
    }

    /// <summary>The index of the first cell's period.</summary>
    internal int Start { get; }

    /// <summary>One past the index of the last cell's period.</summary>
    internal int End => Start + _cells.Length;

    /// <summary>
    /// One <see cref="Cell"/> for each index from <see cref="Start"/>: NaN wherever there is no number.
    /// </summary>
    internal ReadOnlySpan<double> Cells => _cells;

    /// <summary>The period's number, or NaN where it has none.</summary>
    public double this[TimePeriod period] => NumberIn(CellAt(period));

    /// <summary>Consecutive periods from <paramref name="first"/>. NaN means published as missing.</summary>
    public static Observations Of(TimePeriod first, params ReadOnlySpan<double> values)
    {
        var builder = new ObservationsBuilder(first.Frequency);
        for (var i = 0; i < values.Length; i++)
            builder.TrySet(first.Plus(i), values[i]);
        return builder.Build();
    }

    internal static Observations Empty(Frequency frequency) => new(frequency, 0, []);

    /// <summary>
    /// Takes over an array of <see cref="Cell"/>s, dropping absent ones at both ends. The caller must not touch it
    /// again.
    /// </summary>
    internal static Observations Adopt(Frequency frequency, int start, double[] cells)
    {
        var from = 0;
        var to = cells.Length;
        while (from < to && Cell.IsAbsent(cells[from]))
            from++;
        while (to > from && Cell.IsAbsent(cells[to - 1]))
            to--;

        if (from == to)
            return Empty(frequency);

        var trimmed = to - from == cells.Length ? cells : cells[from..to];
        return new(frequency, start + from, trimmed);
    }

    /// <summary>What is said of the period.</summary>
    public CellState StateOf(TimePeriod period) => Cell.StateOf(CellAt(period));

    /// <summary>Every period held, oldest first. The value is NaN where there is no number.</summary>
    public IEnumerable<(TimePeriod Period, double Value)> Rows()
    {
        for (var i = 0; i < _cells.Length; i++)
        {
            if (!Cell.IsAbsent(_cells[i]))
                yield return (new TimePeriod(Frequency, Start + i), NumberIn(_cells[i]));
        }
    }

    /// <summary>
    /// The periods that overlap the span from one period to another, which may have any frequency. Null leaves that end
    /// open.
    /// </summary>
    public Observations Between(TimePeriod? from, TimePeriod? to)
    {
        var start = from is { } first ? Math.Max(Start, TimePeriod.Containing(first.FirstDay, Frequency).Index) : Start;
        var end = to is { } last ? Math.Min(End, TimePeriod.Containing(last.LastDay, Frequency).Index + 1) : End;
        if (end <= start)
            return Empty(Frequency);

        if (start == Start && end == End)
            return this;

        return Adopt(Frequency, start, _cells[(start - Start)..(end - Start)]);
    }

    internal double CellAt(int index) =>
        (uint)(index - Start) < (uint)_cells.Length ? _cells[index - Start] : Cell.Absent;

    internal bool Holds(double cell) =>
        MemoryMarshal.Cast<double, long>(Cells).Contains(BitConverter.DoubleToInt64Bits(cell));

    /// <summary>True when both hold the same periods, states and bits.</summary>
    internal bool SameAs(Observations other)
    {
        if (IsEmpty && other.IsEmpty)
            return true;

        return Frequency == other.Frequency
            && Start == other.Start
            && MemoryMarshal.AsBytes(Cells).SequenceEqual(MemoryMarshal.AsBytes(other.Cells));
    }

    private double CellAt(TimePeriod period)
    {
        if (period.Frequency == Frequency || IsEmpty)
            return CellAt(period.Index);

        var problem = $"{period} is {period.Frequency.Name()}, and the series is {Frequency.Name()}.";
        throw new ArgumentException(problem, nameof(period));
    }

    /// <summary>A cell without its state: a number, or the ordinary NaN.</summary>
    private static double NumberIn(double cell) => double.IsNaN(cell) ? double.NaN : cell;
}
