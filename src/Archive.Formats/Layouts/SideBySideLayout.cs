using Archive.Formats.Cells;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>Wide tables pasted side by side, each with its own column of periods.</summary>
internal sealed class SideBySideLayout : ILayout
{
    private const int MaxTables = 500;

    public string Name => "wide";

    public Action? Match(Sheet sheet)
    {
        if (
            sheet.Table is not { HeaderRow: >= 0 } table
            || table.HeaderRow + 1 == sheet.Grid.RowCount
            || table.Has(ColumnNames.Vintage)
            || table.OtherColumns.Count() < table.Names.Length - 1
            || table.Names[..table.PeriodColumn].Any(name => name.Length > 0)
        )
            return null;
        int[] starts =
        [
            table.PeriodColumn,
            .. Enumerable
                .Range(0, table.Names.Length - 1)
                .Where(column => column > table.PeriodColumn + 1 && Starts(table, column)),
        ];
        return starts.Length is > 1 and <= MaxTables
            ? () =>
            {
                Range[] ranges = [.. starts.Zip([.. starts.Skip(1), table.Names.Length], (start, end) => start..end)];
                WideLayout.Read(table, Array.ConvertAll(ranges, table.Block), sheet.Draft);
            }
            : null;
    }

    /// <summary>True for a column of periods that is named as the first is (<c>date.1</c>, <c>date_gdp</c>), or that follows a column with no name.</summary>
    private static bool Starts(DatedTable table, int column)
    {
        var first = table.Keys[table.PeriodColumn];
        var key = table.Keys[column];
        var isNamedAlike =
            (key.Length > 0 && key.AsSpan().TrimEnd("0123456789").SequenceEqual(first.AsSpan().TrimEnd("0123456789")))
            || (
                first is ['d', 'a', 't', 'a' or 'e', _, ..]
                && key.StartsWith(first[..4], StringComparison.Ordinal)
                && table.Keys[column - 1] is not ['d', 'a', 't', ..]
            );
        if (table.Names[column + 1].Length == 0 || !(isNamedAlike || table.Names[column - 1].Length == 0))
            return false;
        var cell = table.Grid.Text(table.HeaderRow + 1, column);
        var beside = table.Grid.Text(table.HeaderRow + 1, column + 1);
        return (ColumnNames.Period.Contains(key) ? PeriodColumn.Accepts(cell) : PeriodText.IsPlainlyPeriod(cell))
            && (beside.Length == 0 || NumberText.IsNumber(beside) || NumberText.IsMissing(beside));
    }
}
