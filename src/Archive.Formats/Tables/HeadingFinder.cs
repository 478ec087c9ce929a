using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>The two searches for a table's <see cref="Heading"/>.</summary>
internal static class HeadingFinder
{
    /// <summary>How many rows of units and the like may lie between the names and the first period.</summary>
    private const int MaxGapRows = 12;

    /// <summary>
    /// The last row that names a period column before the first period in it: a title may say "Date:" too. A repeat of
    /// it does not count.
    /// </summary>
    public static Heading? ByNames(Grid grid)
    {
        Heading? found = null;
        Heading? inFirstRow = null;
        for (var row = 0; row < Math.Min(Heading.MaxStartRow, grid.RowCount); row++)
        {
            if (found is not null && PeriodColumn.Accepts(found.Label(grid, row)))
                break;

            if (found is not null && Heading.Repeats(grid, row, Heading.Keys(grid, found.Row)))
                continue;

            var candidates = Candidates(row, Heading.Keys(grid, row)).ToArray();
            found = candidates.FirstOrDefault(heading => HasPeriodBelow(grid, heading)) ?? found;
            if (row == 0 && grid.FilledColumns(row).Count() > 1)
                inFirstRow = candidates.FirstOrDefault();
        }

        if (found is not null)
            return found;

        // With no readable period under it, the header still tells which cell to refuse.
        return inFirstRow is { PeriodColumns.Length: 1 } && ByPeriods(grid) is null ? inFirstRow : null;
    }

    /// <summary>
    /// The first run of periods down a column. Failing that, a lone period with a number beside it and names above.
    /// </summary>
    public static Heading? ByPeriods(Grid grid)
    {
        Heading? lone = null;
        for (var row = 0; row < Math.Min(Heading.MaxStartRow, grid.RowCount); row++)
        {
            var filled = grid.FilledColumns(row).ToArray();
            if (HasPeriodsAcross(grid, row, filled))
                continue;

            foreach (var column in filled)
            {
                if (!MayStartPeriods(grid, row, column, filled))
                    continue;

                var header = HeaderAbove(grid, row);
                if (row + 1 < grid.RowCount && PeriodColumn.Accepts(grid[row + 1, column].ToString()))
                    return new Heading(header, [column]);

                var hasNumber = filled.Any(other => other != column && NumberText.IsNumber(grid[row, other]));
                if (header >= 0 && hasNumber && PeriodText.IsPlainlyPeriod(grid[row, column]))
                    lone ??= new Heading(header, [column]);
            }
        }

        return lone;
    }

    /// <summary>Every way in which a row's names could give the period, the likeliest first.</summary>
    private static IEnumerable<Heading> Candidates(int row, string[] keys)
    {
        var year = keys.Find(ColumnNames.Year);
        foreach (var name in ColumnNames.Period)
        {
            var column = keys.Find(name);
            if (column >= 0 && column != year)
                yield return new(row, [column]);
        }

        if (year < 0)
            yield break;

        var month = keys.Find(ColumnNames.Month);
        var day = keys.Find(ColumnNames.Day);
        if (month >= 0)
            yield return new(row, day >= 0 ? [year, month, day] : [year, month]);

        (string[] Names, char Letter)[] parts =
        [
            (ColumnNames.Quarter, 'Q'),
            (ColumnNames.Half, 'S'),
            (ColumnNames.Week, 'W'),
        ];
        foreach (var (names, letter) in parts)
        {
            var column = keys.Find(names);
            if (column >= 0)
                yield return new(row, [year, column], letter);
        }

        yield return new(row, [year]);
    }

    private static bool HasPeriodBelow(Grid grid, Heading heading) =>
        grid.RowsAfter(heading.Row).Take(MaxGapRows).Any(row => PeriodColumn.Accepts(heading.Label(grid, row)));

    /// <summary>True for a row that is mostly periods after a first cell that is none, and so a row of names.</summary>
    private static bool HasPeriodsAcross(Grid grid, int row, int[] filled) =>
        filled.Length > 2
        && filled.Count(column => PeriodText.IsPlainlyPeriod(grid[row, column])) > filled.Length / 2
        && !PeriodText.IsPeriod(grid[row, 0]);

    /// <summary>Only the first column may hold periods that look like numbers.</summary>
    private static bool MayStartPeriods(Grid grid, int row, int column, int[] filled)
    {
        var isPeriod =
            column == filled[0] ? IsLikelyPeriod(grid, row, column) : PeriodText.IsPlainlyPeriod(grid[row, column]);
        return isPeriod && !IsNamedAsVintage(grid, row, column, filled);
    }

    /// <summary>
    /// A number is taken for a period if it starts as a recent year, or as a spreadsheet's day number under no name or
    /// a name that speaks of dates.
    /// </summary>
    private static bool IsLikelyPeriod(Grid grid, int row, int column)
    {
        var cell = grid[row, column];
        if (PeriodText.IsPeriod(cell))
            return PeriodText.IsPlainlyPeriod(cell) || cell is ['1', '8' or '9', ..] or ['2', '0', ..];

        if (row == 0 || !PeriodColumn.Accepts(grid.Text(row, column)))
            return false;

        var name = Words.Fold(grid[row - 1, column]);
        return name.Length == 0 || name.Contains("dat") || name.Contains("period");
    }

    private static bool IsNamedAsVintage(Grid grid, int row, int column, int[] filled)
    {
        var hasOtherDate = filled.Any(other => other != column && PeriodText.IsPlainlyPeriod(grid[row, other]));
        for (var above = 0; above < row; above++)
        {
            var key = Words.Fold(grid[above, column]);
            if (ColumnNames.Vintage.Contains(key) || (hasOtherDate && ColumnNames.PeriodOrVintage.Contains(key)))
                return true;
        }

        return false;
    }

    /// <summary>
    /// The fullest of the rows just above, or -1. Of equals it is the first, since names come before units; in a table
    /// of one series, the last.
    /// </summary>
    private static int HeaderAbove(Grid grid, int firstDataRow)
    {
        if (firstDataRow == 0)
            return -1;

        var above = Enumerable.Range(0, firstDataRow).TakeLast(MaxGapRows);
        var inPreference = grid.Width(firstDataRow) > 2 ? above : above.Reverse();
        return inPreference.MaxBy(row => grid.FilledColumns(row).Count(column => column > 0));
    }
}
