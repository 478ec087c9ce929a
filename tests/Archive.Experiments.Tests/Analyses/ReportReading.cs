using Archive.Core;

namespace Archive.Experiments.Tests.Analyses;

/// <summary>Reads a report's tables and columns by their names.</summary>
internal static class ReportReading
{
    public static Table Named(this Report report, string name) =>
        Assert.Single(report.Tables, table => table.Name == name);

    public static Table Where(this Table table, string column, string text)
    {
        var index = table.IndexOf(column);
        var rows = table.Rows.Where(row => Table.Text(row[index]) == text);
        return table with { Rows = [.. rows] };
    }

    /// <summary>An empty cell gives NaN.</summary>
    public static double[] Numbers(this Table table, string column)
    {
        var index = table.IndexOf(column);
        return [.. table.Rows.Select(row => row[index] is { } cell ? Convert.ToDouble(cell) : double.NaN)];
    }

    /// <summary>Each row's cells in those columns, joined by spaces.</summary>
    public static string[] Lines(this Table table, params string[] columns)
    {
        var indexes = columns.Select(column => table.IndexOf(column)).ToArray();
        return [.. table.Rows.Select(row => string.Join(' ', indexes.Select(index => Table.Text(row[index]))))];
    }

    private static int IndexOf(this Table table, string column) =>
        table.Columns.Index().Single(named => named.Item == column).Index;
}
