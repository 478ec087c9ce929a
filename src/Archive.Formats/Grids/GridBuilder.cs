using System.Globalization;
using System.Runtime.CompilerServices;
using Archive.Formats.Cells;
using Archive.Formats.Files;

namespace Archive.Formats.Grids;

/// <summary>Collects the rows of a file's grids cell by cell, within the limits.</summary>
internal sealed class GridBuilder(string file)
{
    private List<GridRow> _rows = [];
    private char[] _text = new char[1024];
    private int[] _ends = new int[64];
    private int _length;
    private int _width;
    private long _totalCells;
    private long _totalLength;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> cell, bool isTyped = false)
    {
        cell = Words.Trim(cell);
        if (_length + cell.Length > _text.Length || _width == _ends.Length)
            Grow(cell.Length);

        cell.CopyTo(_text.AsSpan(_length));
        _length += cell.Length;
        _ends[_width++] = isTyped ? _length | GridRow.TypedFlag : _length;
    }

    /// <summary>A cell of a workbook or a Parquet file.</summary>
    public void AddValue(object? value) => Add(Format(value), isTyped: value is double or float or decimal);

    public void EndRow(int line)
    {
        CountAgainstLimits(_width, _length, line);
        if (_length > 0)
            _rows.Add(new GridRow(new string(_text, 0, _length), _ends[.._width], line));

        _length = 0;
        _width = 0;
    }

    /// <summary>A whole row, whose cells stay in the file's bytes until they are asked for.</summary>
    public void AddRow(PlainLine plain, int line)
    {
        CountAgainstLimits(plain.Width, length: 0, line);

        var first = plain.FirstCell();
        var isBlank = first.Length == 0 && plain.Cells().Text.Length == 0;
        if (!isBlank)
            _rows.Add(new GridRow(first, [first.Length], line) { Plain = plain });
    }

    /// <summary>The rows so far. The limits go on counting into the file's next grid.</summary>
    public List<GridRow> TakeRows()
    {
        var taken = _rows;
        _rows = [];
        return taken;
    }

    private static string? Format(object? value) =>
        value switch
        {
            null => "",
            DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFK", CultureInfo.InvariantCulture),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private void CountAgainstLimits(int width, int length, int line)
    {
        _totalCells += width;
        _totalLength += length;
        if (ExceededLimit(width) is { } limit)
            throw limit.Exceeded($"{file}:{line}");
    }

    private ReadLimit? ExceededLimit(int width)
    {
        if (width > ReadLimit.Columns.Max)
            return ReadLimit.Columns;

        if (_totalCells > ReadLimit.Cells.Max)
            return ReadLimit.Cells;

        if (_rows.Count >= ReadLimit.Rows.Max)
            return ReadLimit.Rows;

        return _totalLength > ReadLimit.FileBytes.Max ? ReadLimit.FileBytes : null;
    }

    private void Grow(int cellLength)
    {
        ReadLimit.FileBytes.Check((long)_length + cellLength, file);

        var needed = _length + cellLength;
        if (needed > _text.Length)
            Array.Resize(ref _text, Math.Max(needed, 2 * _text.Length));

        if (_width == _ends.Length)
            Array.Resize(ref _ends, 2 * _width);
    }
}
