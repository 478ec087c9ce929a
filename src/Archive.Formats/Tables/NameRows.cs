using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>
/// The rows that name a table's columns. Where one row does not tell them apart, a group's name stands over its
/// members' names.
/// </summary>
internal static class NameRows
{
    private const int MaxRows = 3;

    /// <summary>From the top down; none for a table with no names.</summary>
    public static int[] Of(Grid grid, Heading heading)
    {
        if (heading.Row < 0)
            return [];

        if (HasMembersBelow(grid, heading))
            return [heading.Row, heading.Row + 1];

        int[] rows = [heading.Row];
        while (
            rows.Length < MaxRows && HasGroupsAbove(grid, heading, rows[0]) && !TellColumnsApart(grid, heading, rows)
        )
            rows = [rows[0] - 1, .. rows];

        return rows;
    }

    /// <summary>
    /// Each column's names joined by points. A group's name, written once, holds for the named columns to its right.
    /// </summary>
    public static string[] Names(Grid grid, Heading heading, int[] rows, int width)
    {
        var names = new string[width];
        var levels = new string[rows.Length];
        for (var column = 0; column < width; column++)
        {
            if (rows.Length < 2 || heading.PeriodColumns.Contains(column))
            {
                names[column] = rows.Length == 0 ? "" : grid.Text(heading.Row, column);
                continue;
            }

            // The levels above the column's first name of its own stay as the column before left them.
            var own = Array.ConvertAll(rows, row => grid.Text(row, column));
            var firstOwn = Math.Max(0, Array.FindIndex(own, text => text.Length > 0));
            Array.Copy(own, firstOwn, levels, firstOwn, rows.Length - firstOwn);
            names[column] = string.Join('.', levels.Where(text => !string.IsNullOrEmpty(text)));
        }

        return names;
    }

    /// <summary>
    /// True when the next row has no period and no number, and names a column that the heading leaves blank.
    /// </summary>
    private static bool HasMembersBelow(Grid grid, Heading heading)
    {
        var next = heading.Row + 1;
        if (next >= grid.RowCount || heading.Label(grid, next).Length > 0)
            return false;

        var named = NamedColumns(grid, heading, next);
        return named.Any(column => grid[heading.Row, column].IsEmpty)
            && !named.Any(column => NumberText.IsNumber(grid[next, column]));
    }

    private static bool HasGroupsAbove(Grid grid, Heading heading, int row) =>
        row > 0 && NamedColumns(grid, heading, row - 1).Length > 1;

    private static bool TellColumnsApart(Grid grid, Heading heading, int[] rows)
    {
        var all = Names(grid, heading, rows, grid.Width(heading.Row));
        var names = all.Where((name, column) => name.Length > 0 && !heading.PeriodColumns.Contains(column)).ToArray();
        return names.Length > 0 && names.Distinct().Count() == names.Length;
    }

    private static int[] NamedColumns(Grid grid, Heading heading, int row) =>
        [.. grid.FilledColumns(row).Except(heading.PeriodColumns)];
}
