using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>Wide tables pasted side by side, each with its own column of periods.</summary>
internal sealed class SideBySideLayout : ILayout
{
    private const int MaxTables = 500;

    public string Name => "wide";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { HeaderRow: >= 0 } table || !MayBeSeveral(table))
            return null;

        var laterStarts = Enumerable
            .Range(0, table.Names.Length - 1)
            .Where(column => column > table.PeriodColumn + 1 && StartsTable(table, column));
        int[] starts = [table.PeriodColumn, .. laterStarts];
        return starts.Length is > 1 and <= MaxTables ? () => Read(table, starts, sheet.Draft) : null;
    }

    /// <summary>
    /// True for a table with rows and no vintages, whose periods are one column with no name before it.
    /// </summary>
    private static bool MayBeSeveral(DatedTable table)
    {
        var hasRows = table.HeaderRow + 1 < table.Grid.RowCount;
        var hasOnePeriodColumn = table.OtherColumns.Count() >= table.Names.Length - 1;
        var startsWithPeriods = table.Names[..table.PeriodColumn].All(name => name.Length == 0);
        return hasRows && hasOnePeriodColumn && startsWithPeriods && !table.Has(ColumnNames.Vintage);
    }

    private static void Read(DatedTable table, int[] starts, Draft draft)
    {
        int[] ends = [.. starts.Skip(1), table.Names.Length];
        var blocks = starts.Zip(ends, (start, end) => table.Block(start..end)).ToArray();
        WideLayout.Read(table, blocks, draft);
    }

    /// <summary>
    /// True for a column of periods that is named as the first is (<c>date.1</c>, <c>date_gdp</c>), or that follows a
    /// column with no name.
    /// </summary>
    private static bool StartsTable(DatedTable table, int column)
    {
        if (table.Names[column + 1].Length == 0)
            return false;

        if (table.Names[column - 1].Length > 0 && !IsNamedLikeFirst(table, column))
            return false;

        var cell = table.Grid.Text(table.HeaderRow + 1, column);
        var hasPeriodName = ColumnNames.Period.Contains(table.Keys[column]);
        var isPeriod = hasPeriodName ? PeriodColumn.Accepts(cell) : PeriodText.IsPlainlyPeriod(cell);
        var beside = table.Grid.Text(table.HeaderRow + 1, column + 1);
        return isPeriod && (beside.Length == 0 || NumberText.IsNumber(beside) || NumberText.IsMissing(beside));
    }

    private static bool IsNamedLikeFirst(DatedTable table, int column)
    {
        const string Digits = "0123456789";
        var first = table.Keys[table.PeriodColumn];
        var key = table.Keys[column];
        if (key.Length > 0 && key.AsSpan().TrimEnd(Digits).SequenceEqual(first.AsSpan().TrimEnd(Digits)))
            return true;

        var isDateWithSuffix = first.Length > 4 && first[..4] is "data" or "date";
        return isDateWithSuffix
            && key.StartsWith(first[..4], StringComparison.Ordinal)
            && !table.Keys[column - 1].StartsWith("dat", StringComparison.Ordinal);
    }
}
