using Archive.Core;

namespace Archive.UseCases.Pages;

/// <summary>A table's columns by name, for showing part of one, and for the stored tables that have no type.</summary>
internal static class TableColumns
{
    /// <summary>-1 where it has no such column.</summary>
    public static int IndexOf(this Table table, string column) => table.Columns.ToList().IndexOf(column);

    public static bool Has(this Table table, string column) => table.Columns.Contains(column);

    public static IEnumerable<object?> Column(this Table table, string column)
    {
        var index = table.IndexOf(column);
        return table.Rows.Select(row => row[index]);
    }

    /// <summary>The table with only those of the columns that it has, in the order named.</summary>
    public static Table Only(this Table table, params string[] columns)
    {
        var kept = columns.Select(table.IndexOf).Where(index => index >= 0).ToArray();
        return table with
        {
            Columns = Array.ConvertAll(kept, index => table.Columns[index]),
            Rows = [.. table.Rows.Select(row => Array.ConvertAll(kept, index => row[index]))],
        };
    }
}
