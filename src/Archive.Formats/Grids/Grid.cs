using System.Runtime.CompilerServices;
using Archive.Formats.Cells;

namespace Archive.Formats.Grids;

/// <summary>
/// The cells of a CSV file, a sheet, a Parquet file or a list of JSON records, as trimmed text and without blank rows.
/// Typed cells are written as ISO dates and as numbers that read back exactly.
/// </summary>
internal sealed class Grid(string file, List<GridRow> rows)
{
    public string File => file;

    /// <summary>The sheet's name, in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>What separates the cells, in a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>True for a text file whose last line has no line break.</summary>
    public bool EndsAbruptly { get; init; }

    /// <summary>In JSON, the simple members beside the list of records. Null for other files.</summary>
    public IReadOnlyDictionary<string, string>? Envelope { get; init; }

    public int RowCount => rows.Count;

    /// <summary>Empty beyond the end of a row.</summary>
    public ReadOnlySpan<char> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rows[row][column];
    }

    /// <summary>The number of cells written in a row, empty ones included.</summary>
    public int Width(int row) => rows[row].Width;

    /// <summary>The row's bytes, where its numbers can be read straight from them.</summary>
    public PlainLine? Plain(int row) => rows[row].Plain;

    /// <summary>True where the file holds a number as such, so that no decimal mark is in doubt.</summary>
    public bool IsTyped(int row, int column) => rows[row].IsTyped(column);

    /// <summary>The cell on one line, for use as a name.</summary>
    public string Text(int row, int column) => Words.Tidy(this[row, column]);

    public string[] Texts(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => Text(row, column))];

    /// <summary>The columns of a row that hold something.</summary>
    public IEnumerable<int> FilledColumns(int row) =>
        Enumerable.Range(0, Width(row)).Where(column => !this[row, column].IsEmpty);

    public IEnumerable<int> RowsAfter(int row) => Enumerable.Range(row + 1, RowCount - row - 1);

    /// <summary>From that row on, with the cells of all other columns emptied.</summary>
    public Grid Only(Range columns, int firstRow)
    {
        var builder = new GridBuilder(file);
        for (var row = firstRow; row < RowCount; row++)
        {
            for (var column = 0; column < columns.End.Value; column++)
            {
                var cell = column < columns.Start.Value ? "" : this[row, column];
                builder.Add(cell, IsTyped(row, column));
            }

            builder.EndRow(rows[row].Line);
        }

        return new Grid(file, builder.TakeRows())
        {
            Sheet = Sheet,
            Separator = Separator,
            Envelope = Envelope,
        };
    }

    /// <summary>The row's place within the file, such as <c>line 12</c>.</summary>
    public string Line(int row)
    {
        if (Envelope is not null)
            return $"record {Math.Max(row, 1)}";

        return Separator is null ? $"row {rows[row].Line}" : $"line {rows[row].Line}";
    }

    /// <summary>The row's place for a refusal, such as <c>prices.csv:12</c>.</summary>
    public string Place(int row)
    {
        var place = $"{file}:{rows[row].Line}";
        if (Sheet is not null)
            return $"{place} (sheet {Sheet})";

        return Envelope is null ? place : $"{place} ({Line(row)})";
    }
}
