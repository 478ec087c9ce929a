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
    private long _cells;
    private long _letters;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> cell, bool isTyped = false)
    {
        cell = Words.Trim(cell);
        if (_length + cell.Length > _text.Length || _width == _ends.Length)
            Grow(cell.Length);
        cell.CopyTo(_text.AsSpan(_length));
        _length += cell.Length;
        _ends[_width++] = isTyped ? _length | GridRow.Typed : _length;
    }

    /// <summary>A cell of a workbook or a Parquet file.</summary>
    public void AddValue(object? value) =>
        Add(
            value switch
            {
                null => "",
                DateTime time when time.TimeOfDay == TimeSpan.Zero => time.ToString(
                    "yyyy-MM-dd",
                    CultureInfo.InvariantCulture
                ),
                DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFK", CultureInfo.InvariantCulture),
                DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            },
            isTyped: value is double or float or decimal
        );

    public void EndRow(int line)
    {
        Count(_width, _length, line);
        if (_length > 0)
            _rows.Add(new(new string(_text, 0, _length), _ends[.._width], line));
        _length = 0;
        _width = 0;
    }

    /// <summary>A whole row, whose cells stay in the file's bytes until they are asked for.</summary>
    public void AddRow(PlainLine plain, int line)
    {
        Count(plain.Width, 0, line);
        var first = plain.FirstCell();
        if (first.Length > 0 || plain.Cells().Text.Length > 0)
            _rows.Add(new(first, [first.Length], line) { Plain = plain });
    }

    /// <summary>The rows so far. The limits go on counting into the file's next grid.</summary>
    public List<GridRow> TakeRows()
    {
        (var taken, _rows) = (_rows, []);
        return taken;
    }

    private void Count(int width, int length, int line)
    {
        _cells = _cells + width;
        _letters = _letters + length;
        var passed =
            width > Limit.Columns.Most ? Limit.Columns
            : _cells > Limit.Cells.Most ? Limit.Cells
            : _rows.Count >= Limit.Rows.Most ? Limit.Rows
            : _letters > Limit.FileBytes.Most ? Limit.FileBytes
            : null;
        if (passed is not null)
            throw passed.Passed($"{file}:{line}");
    }

    private void Grow(int letters)
    {
        Limit.FileBytes.Check((long)_length + letters, file);
        if (_length + letters > _text.Length)
            Array.Resize(ref _text, Math.Max(_length + letters, 2 * _text.Length));
        if (_width == _ends.Length)
            Array.Resize(ref _ends, 2 * _width);
    }
}
