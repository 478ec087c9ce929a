using System.Runtime.InteropServices;

namespace Archive.Core;

/// <summary>
/// Collects cells in any order. Memory follows the span from the first period to the last, so readers must bound that
/// span.
/// </summary>
internal sealed class ObservationsBuilder(Frequency frequency)
{
    private double[] _cells = [];
    private int _start;

    public Frequency Frequency => frequency;

    /// <summary>
    /// Sets a value; NaN means published as missing. False, with nothing changed, when the period already holds
    /// something else.
    /// </summary>
    public bool TrySet(TimePeriod period, double value) => TryPut(period, Cell.Of(value));

    /// <summary>
    /// Marks a period as taken back, as a change log does. False when it already holds something else.
    /// </summary>
    public bool TryWithdraw(TimePeriod period) => TryPut(period, Cell.Withdrawn);

    public double CellAt(int index) =>
        (uint)(index - _start) < (uint)_cells.Length ? _cells[index - _start] : Cell.Absent;

    /// <summary>Overwrites one <see cref="Cell"/>.</summary>
    public void Put(int index, double cell)
    {
        if ((uint)(index - _start) >= (uint)_cells.Length)
            GrowTo(index);
        _cells[index - _start] = cell;
    }

    public Observations Build()
    {
        var bits = MemoryMarshal.Cast<double, long>(_cells);
        var absent = BitConverter.DoubleToInt64Bits(Cell.Absent);
        var first = bits.IndexOfAnyExcept(absent);
        if (first < 0)
            return Observations.Empty(frequency);

        var last = bits.LastIndexOfAnyExcept(absent);
        return Observations.Adopt(frequency, _start + first, _cells[first..(last + 1)]);
    }

    private bool TryPut(TimePeriod period, double cell)
    {
        if (period.Frequency != frequency)
            throw new ArgumentException($"{period} is not {frequency.Name()}.", nameof(period));

        var held = CellAt(period.Index);
        if (!Cell.IsAbsent(held))
            return Cell.HasSameBits(held, cell) || held == cell;

        Put(period.Index, cell);
        return true;
    }

    private void GrowTo(int index)
    {
        if (_cells.Length == 0)
            _start = index;
        var end = _start + _cells.Length;
        var newStart = index < _start ? Math.Min(index, _start - _cells.Length) : _start;
        var newEnd = index >= end ? Math.Max(index + 1, end + _cells.Length) : end;
        var grown = GC.AllocateUninitializedArray<double>(newEnd - newStart);
        grown.AsSpan().Fill(Cell.Absent);
        _cells.CopyTo(grown, _start - newStart);
        _cells = grown;
        _start = newStart;
    }
}
