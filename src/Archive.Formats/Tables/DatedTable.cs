using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>The part of a grid that has a period in each row, with its names, and without titles and footers.</summary>
internal sealed class DatedTable
{
    private readonly Heading _heading;
    private readonly CellReader _cells;
    private readonly Lazy<TableBody> _body;

    public DatedTable(Grid grid, Heading heading, CellReader cells)
    {
        Grid = grid;
        _heading = heading;
        _cells = cells;

        // In a text file the header fixes the width, so that a row with a stray separator is refused.
        var width = grid.Separator is null
            ? Enumerable.Range(0, grid.RowCount).Max(grid.Width)
            : grid.Width(Math.Max(0, heading.Row));
        var nameRows = NameRows.Of(grid, heading);
        Names = NameRows.Names(grid, heading, nameRows, Math.Max(width, PeriodColumn + 1));
        Keys = Array.ConvertAll(Names, name => Words.Fold(name));
        _body = new(() => TableBody.Read(grid, heading, nameRows, Keys, cells.Notes));
    }

    public Grid Grid { get; }

    /// <summary>The grid's row of names, or -1.</summary>
    public int HeaderRow => _heading.Row;

    public string HeaderPlace => Grid.Place(Math.Max(0, HeaderRow));

    public string[] Names { get; }

    /// <summary>The names, folded.</summary>
    public string[] Keys { get; }

    public int PeriodColumn => _heading.PeriodColumns[0];

    /// <summary>Every column but those of the period.</summary>
    public IEnumerable<int> OtherColumns => Enumerable.Range(0, Names.Length).Except(_heading.PeriodColumns);

    /// <summary>The grid's rows that hold data. Whatever is read from the table comes in this order.</summary>
    public int[] Rows => _body.Value.Rows;

    /// <summary>The period of each row, as it is written.</summary>
    public string[] Labels => _body.Value.Labels;

    /// <summary>
    /// The rows between the names and the data that describe the columns, by the key of the metadata that they hold.
    /// </summary>
    public IReadOnlyList<(string Key, int Row)> Descriptions => _body.Value.Descriptions;

    /// <summary>The same table with only some columns filled, whose periods are in the first of them.</summary>
    public DatedTable Block(Range columns)
    {
        var heading = new Heading(Row: 0, PeriodColumns: [columns.Start.Value]);
        return new DatedTable(Grid.Only(columns, HeaderRow), heading, _cells);
    }

    public bool Has(params ReadOnlySpan<string> names) => Keys.Find(names) >= 0;

    public string Place(int index) => Grid.Place(Rows[index]);

    public string Text(int index, int column) => Grid.Text(Rows[index], column);

    public string[] Texts(int column) => Array.ConvertAll(Rows, row => Grid.Text(row, column));

    /// <param name="customary">The layout's own order, for dates that do not show theirs.</param>
    public TimePeriod[] Periods(DateOrder? customary = null) => _cells.Periods(Labels, Place, customary);

    /// <summary>
    /// One <see cref="Cell"/> for each row of each column: absent where it is empty, missing where a mark says so.
    /// </summary>
    public double[][] Numbers(IReadOnlyList<int> columns, DecimalMark? customary = null) =>
        _cells.Numbers(Grid, Rows, columns, column => Names[column], customary);

    public bool IsEmpty(int column) => Rows.All(row => Grid[row, column].IsEmpty);

    /// <summary>
    /// True for a column of words or dates. One with a number in it, or with something that starts as a number, is not.
    /// </summary>
    public bool IsText(int column)
    {
        var hasText = false;
        foreach (var row in Rows)
        {
            var cell = Grid[row, column];
            if (cell.IsEmpty || NumberText.IsMissing(cell))
                continue;

            if (NumberText.IsNumber(cell) || (!hasText && LooksLikeMistypedNumber(cell)))
                return false;

            hasText = true;
        }

        return hasText;
    }

    private static bool LooksLikeMistypedNumber(ReadOnlySpan<char> cell) =>
        char.IsAsciiDigit(cell[0]) && !PeriodText.IsPeriod(cell) && !cell.Contains(':');
}
