using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>Where a table starts under its titles, and which columns hold its periods.</summary>
/// <param name="Row">The row of names, or -1 when the table has none.</param>
/// <param name="PeriodColumns">One column, or the year's and then that of its part: the month (and day), quarter, half or week.</param>
/// <param name="Part">The letter that goes before that part's number, as in 2020 Q 2. Months have none.</param>
internal sealed record Heading(int Row, int[] PeriodColumns, char? Part = null)
{
    /// <summary>How far down a table may start.</summary>
    public const int Reach = 200;

    /// <summary>How many rows of units and the like may lie between the names and the first period.</summary>
    private const int Depth = 12;

    public static Heading? Find(Grid grid) => Named(grid) ?? Unnamed(grid);

    public static string[] Keys(Grid grid, int row) =>
        [.. Enumerable.Range(0, grid.Width(row)).Select(column => Words.Fold(grid[row, column]))];

    /// <summary>True for a row that has most of these names over again, and none of them in another place.</summary>
    public static bool Repeats(Grid grid, int row, string[] keys)
    {
        var again = Keys(grid, row);
        var isSame = grid.Filled(row)
            .ToLookup(column => column < keys.Length && again[column] == keys[column], column => again[column]);
        return isSame[true].Count() > keys.Count(key => key.Length > 0) / 2
            && !isSame[false].Intersect(keys).Any(key => key.Length > 0);
    }

    /// <summary>A row's period as one text.</summary>
    public string Label(Grid grid, int row)
    {
        var last = PeriodColumns[^1];
        if (PeriodColumns.Length == 1)
            return grid[row, last].ToString();
        var parts = Array.ConvertAll(PeriodColumns, column =>
            grid.Text(grid[row, last].IsEmpty ? row : WrittenAt(grid, row, column), column)
        );
        return Part is not null && $"{parts[0]} {Part} {parts[1]}" is var lettered && PeriodText.IsPeriod(lettered)
            ? lettered
            : string.Join('-', parts).Trim('-');
    }

    /// <summary>Printed tables give a year only in its first row.</summary>
    private int WrittenAt(Grid grid, int row, int column)
    {
        const int MaxRowsInYear = 366;
        var top = Math.Max(Row + 1, row - MaxRowsInYear);
        while (row > top && grid[row, column].IsEmpty)
            row--;
        return row;
    }

    /// <summary>The last row that names a period column before the first period in it: a title may say "Date:" too. A repeat of it does not count.</summary>
    private static Heading? Named(Grid grid)
    {
        var found = default(Heading);
        var empty = default(Heading);
        for (
            var row = 0;
            row < Math.Min(Reach, grid.RowCount)
                && !(found is not null && PeriodColumn.Accepts(found.Label(grid, row)));
            row++
        )
        {
            if (found is not null && Repeats(grid, row, Keys(grid, found.Row)))
                continue;
            var candidates = Candidates(row, Keys(grid, row)).ToArray();
            var below = Enumerable.Range(row + 1, Math.Min(Depth, grid.RowCount - row - 1));
            found = candidates.FirstOrDefault(heading =>
                below.Any(next => PeriodColumn.Accepts(heading.Label(grid, next)))
            ) ?? found;
            if (row == 0 && grid.Filled(row).Count() > 1)
                empty = candidates.FirstOrDefault();
        }

        // With no readable period under it, the header still tells which cell to refuse.
        return found ?? (empty is not null && Unnamed(grid) is null && empty.PeriodColumns.Length == 1 ? empty : null);
    }

    private static IEnumerable<Heading> Candidates(int row, string[] keys)
    {
        var year = keys.Find(ColumnNames.Year);
        var month = keys.Find(ColumnNames.Month);
        var day = keys.Find(ColumnNames.Day);
        foreach (
            var column in ColumnNames
                .Period.Select(name => keys.Find(name))
                .Where(column => column >= 0 && column != year)
        )
            yield return new(row, [column]);
        if (year < 0)
            yield break;
        if (month >= 0)
            yield return new(row, day >= 0 ? [year, month, day] : [year, month]);
        (int Column, char Letter)[] parts =
        [
            (keys.Find(ColumnNames.Quarter), 'Q'),
            (keys.Find(ColumnNames.Half), 'S'),
            (keys.Find(ColumnNames.Week), 'W'),
        ];
        foreach (var (column, letter) in parts.Where(part => part.Column >= 0))
            yield return new(row, [year, column], letter);
        yield return new(row, [year]);
    }

    /// <summary>The first run of periods down a column. Only the first column may hold periods that look like numbers.</summary>
    private static Heading? Unnamed(Grid grid)
    {
        var single = default(Heading);
        for (var row = 0; row < Math.Min(Reach, grid.RowCount); row++)
        {
            var filled = grid.Filled(row).ToArray();
            if (
                filled.Length > 2
                && filled.Count(column => PeriodText.IsPlainlyPeriod(grid[row, column])) > filled.Length / 2
                && !PeriodText.IsPeriod(grid[row, 0])
            )
                continue;
            foreach (
                var column in filled.Where(column =>
                    column == filled[0] ? IsLikely(grid, row, column) : PeriodText.IsPlainlyPeriod(grid[row, column])
                )
            )
            {
                var names = NamesAbove(grid, row);
                var isOnlyDate = !filled.Any(other => other != column && PeriodText.IsPlainlyPeriod(grid[row, other]));
                if (
                    Enumerable
                        .Range(0, row)
                        .Select(above => Words.Fold(grid[above, column]))
                        .Any(key =>
                            ColumnNames.Vintage.Contains(key)
                            || (!isOnlyDate && ColumnNames.PeriodOrVintage.Contains(key))
                        )
                )
                    continue;
                if (row + 1 < grid.RowCount && PeriodColumn.Accepts(grid[row + 1, column].ToString()))
                    return new(names, [column]);
                if (
                    names >= 0
                    && filled.Any(other => other != column && NumberText.IsNumber(grid[row, other]))
                    && PeriodText.IsPlainlyPeriod(grid[row, column])
                )
                    single ??= new(names, [column]);
            }
        }

        return single;
    }

    /// <summary>
    /// A number is taken for a period if it starts as a recent year, or as a spreadsheet's day number under no name or a name that speaks of dates.
    /// </summary>
    private static bool IsLikely(Grid grid, int row, int column) =>
        PeriodText.IsPeriod(grid[row, column])
            ? PeriodText.IsPlainlyPeriod(grid[row, column])
                || grid[row, column] is ['1', '8' or '9', ..] or ['2', '0', ..]
            : row > 0
                && PeriodColumn.Accepts(grid.Text(row, column))
                && Words.Fold(grid[row - 1, column]) is var name
                && (name.Length == 0 || name.Contains("dat") || name.Contains("period"));

    /// <summary>The fullest of the rows just above, and the first of equals: names come before units.</summary>
    private static int NamesAbove(Grid grid, int first) =>
        first == 0
            ? -1
            : Enumerable
                .Range(Math.Max(0, first - Depth), Math.Min(first, Depth))
                .MaxBy(row =>
                    (Names: grid.Filled(row).Count(column => column > 0), Order: grid.Width(first) > 2 ? -row : row)
                );
}
