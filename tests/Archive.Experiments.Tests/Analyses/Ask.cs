using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests.Analyses;

/// <summary>Short ways to put series in an archive, analyse them, and read the tables.</summary>
internal static class Ask
{
    public static Lab Holding(params SeriesStatement[] series) => new Lab().Publish("data", "2025-01-31", series);

    /// <param name="line">The kind, then series and <c>setting=value</c> pairs, with spaces between.</param>
    public static Analyser For(string line)
    {
        var words = line.Split(' ');
        return Analyser.Of(
            words[0],
            words[1..].Where(word => !word.Contains('=')),
            words
                .Where(word => word.Contains('='))
                .Select(word => word.Split('=', 2))
                .ToDictionary(pair => pair[0], pair => pair[1]),
            []
        );
    }

    public static Report Analyse(this Lab lab, string line, string asOf = null) =>
        For(line).At(lab.Everything, asOf is null ? null : Moment.Parse(asOf), threads: 1);

    public static Table Named(this Report report, string name) =>
        Assert.Single(report.Tables, table => table.Name == name);

    public static Table Where(this Table table, string column, string text) =>
        table with
        {
            Rows = [.. table.Rows.Where(row => Table.Text(row[table.Place(column)]) == text)],
        };

    public static double[] Numbers(this Table table, string column) =>
        [.. table.Rows.Select(row => row[table.Place(column)] is { } cell ? Convert.ToDouble(cell) : double.NaN)];

    /// <summary>Each row's cells in those columns, joined by spaces.</summary>
    public static string[] Lines(this Table table, params string[] columns) =>
        [.. table.Rows.Select(row => string.Join(' ', columns.Select(column => Table.Text(row[table.Place(column)]))))];

    public static double[] Walk(Rng rng, int rows, double persistence = 1, double level = 0) =>
        [.. Enumerable.Range(0, rows).Select(_ => level = persistence * level + rng.NextNormal())];

    /// <summary>Rises by 1 a period, but falls by 1 from each odd-numbered turn to the next.</summary>
    public static double[] Zigzag(int rows, params int[] turns)
    {
        var level = 100.0;
        return [.. Enumerable.Range(0, rows).Select(t => level += turns.Count(turn => turn < t) % 2 == 0 ? 1 : -1)];
    }

    private static int Place(this Table table, string column) =>
        table.Columns.Index().Single(named => named.Item == column).Index;
}
