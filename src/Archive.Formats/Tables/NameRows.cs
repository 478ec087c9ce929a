using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>The rows that name a table's columns. Where one row does not tell them apart, a group's name stands over its members' names.</summary>
internal static class NameRows
{
    private const int Most = 3;

    /// <summary>From the top down; none for a table with no names.</summary>
    public static int[] Of(Grid grid, Heading heading)
    {
        if (heading.Row < 0)
            return [];
        int[] Members(int row) => [.. grid.Filled(row).Except(heading.PeriodColumns)];
        var top = heading.Row;
        var next = heading.Row + 1;
        if (
            next < grid.RowCount
            && heading.Label(grid, next).Length == 0
            && Members(next) is var below
            && below.Any(column => grid[top, column].IsEmpty)
            && !below.Any(column => NumberText.IsNumber(grid[next, column]))
        )
            return [top, next];
        int[] rows = [top];
        while (rows.Length < Most && rows[0] > 0 && Members(rows[0] - 1).Length > 1 && !AreDistinct(rows))
            rows = [rows[0] - 1, .. rows];
        return rows;

        bool AreDistinct(int[] named) =>
            Names(grid, heading, named, grid.Width(top))
                .Where((name, column) => name.Length > 0 && !heading.PeriodColumns.Contains(column))
                .ToArray()
                is { Length: > 0 } names
            && names.Distinct().Count() == names.Length;
    }

    /// <summary>Each column's names joined by points. A group's name, written once, holds for the named columns to its right.</summary>
    public static string[] Names(Grid grid, Heading heading, int[] rows, int width)
    {
        var names = new string[width];
        var groups = new string[rows.Length];
        for (var column = 0; column < width; column++)
        {
            if (rows.Length < 2 || heading.PeriodColumns.Contains(column))
            {
                names[column] = rows.Length == 0 ? "" : grid.Text(heading.Row, column);
                continue;
            }

            var own = Array.ConvertAll(rows, row => grid.Text(row, column));
            var first = Array.FindIndex(own, text => text.Length > 0) is var at and >= 0 ? at : 0;
            Array.Copy(own, first, groups, first, rows.Length - first);
            names[column] = string.Join('.', groups.Where(text => !string.IsNullOrEmpty(text)));
        }

        return names;
    }
}
