using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>Where a table starts under its titles, and which columns hold its periods.</summary>
/// <param name="Row">The row of names, or -1 when the table has none.</param>
/// <param name="PeriodColumns">
/// One column, or the year's and then that of its part: the month (and day), quarter, half or week.
/// </param>
/// <param name="Part">The letter that goes before that part's number, as in 2020 Q 2. Months have none.</param>
internal sealed record Heading(int Row, int[] PeriodColumns, char? Part = null)
{
    /// <summary>How far down a table may start.</summary>
    public const int MaxStartRow = 200;

    /// <summary>Printed tables give a year only in its first row, so it may lie this far above.</summary>
    private const int MaxRowsInYear = 366;

    public static Heading? Find(Grid grid) => HeadingFinder.ByNames(grid) ?? HeadingFinder.ByPeriods(grid);

    /// <summary>A row's cells, folded for comparison with <see cref="ColumnNames"/>.</summary>
    public static string[] Keys(Grid grid, int row) =>
        [.. Enumerable.Range(0, grid.Width(row)).Select(column => Words.Fold(grid[row, column]))];

    /// <summary>True for a row that has most of these names over again, and none of them in another place.</summary>
    public static bool Repeats(Grid grid, int row, string[] keys)
    {
        var rowKeys = Keys(grid, row);
        var inPlace = 0;
        var others = new List<string>();
        foreach (var column in grid.FilledColumns(row))
        {
            if (column < keys.Length && rowKeys[column] == keys[column])
                inPlace++;
            else
                others.Add(rowKeys[column]);
        }

        var nameCount = keys.Count(key => key.Length > 0);
        return inPlace > nameCount / 2 && !others.Intersect(keys).Any(key => key.Length > 0);
    }

    /// <summary>A row's period as one text.</summary>
    public string Label(Grid grid, int row) =>
        PeriodColumns.Length == 1 ? grid[row, PeriodColumns[0]].ToString() : JoinParts(grid, row);

    private string JoinParts(Grid grid, int row)
    {
        var hasLastPart = !grid[row, PeriodColumns[^1]].IsEmpty;
        var parts = Array.ConvertAll(PeriodColumns, column =>
            grid.Text(hasLastPart ? LastFilledRow(grid, row, column) : row, column)
        );
        if (Part is not null)
        {
            var lettered = $"{parts[0]} {Part} {parts[1]}";
            if (PeriodText.IsPeriod(lettered))
                return lettered;
        }

        return string.Join('-', parts).Trim('-');
    }

    /// <summary>The nearest row, from this one up, in which the column holds something.</summary>
    private int LastFilledRow(Grid grid, int row, int column)
    {
        var top = Math.Max(Row + 1, row - MaxRowsInYear);
        while (row > top && grid[row, column].IsEmpty)
            row--;

        return row;
    }
}
