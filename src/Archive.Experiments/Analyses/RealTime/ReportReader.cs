using Archive.Core;
using Archive.Experiments.Analyses.Dating;
using Archive.Experiments.Analyses.Indexes;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.RealTime;

/// <summary>Names one path of a report: a column of a table, for one series.</summary>
internal readonly record struct PathKey(string Table, string Series, string Column);

internal sealed record ReportedPath(PathKey Key, List<(TimePeriod Period, double Value)> Points);

/// <summary>A turn of a series, with the date that the known chronology gives it, if any.</summary>
internal sealed record ComparedTurn(string Series, DatedTurn Turn, TimePeriod? Reference);

/// <summary>
/// Reads typed values out of an analysis's report, by the names of its columns. A report is all that is recorded of an
/// analysis, so its history has nothing else to go on.
/// </summary>
internal static class ReportReader
{
    /// <summary>Stands for the series in a table of turning points that has no column for it.</summary>
    public const string UnnamedSeries = "";

    /// <summary>Every path that has a value, but for the edges of bands.</summary>
    public static IEnumerable<ReportedPath> ReadPaths(Report report) =>
        report.Tables.Where(table => table.Columns is [PathTables.Series, PathTables.Period, ..]).SelectMany(ReadPaths);

    /// <summary>The turning points by series; null for an analysis that dates none.</summary>
    public static ILookup<string, DatedTurn>? ReadTurns(Report report)
    {
        var table = Find(report, DatingTables.TurningPointsName);
        if (table is null)
            return null;

        var hasSeries = table.Columns.Contains(PathTables.Series);
        return table.Rows.ToLookup(row => hasSeries ? SeriesOf(table, row) : UnnamedSeries, row => TurnOf(table, row));
    }

    /// <summary>The analysis's own turns in its comparison with a known chronology.</summary>
    public static List<ComparedTurn> ReadComparison(Report report)
    {
        var table = Find(report, KnownChronology.ComparisonName);
        if (table is null)
            return [];

        var turns = new List<ComparedTurn>();
        foreach (var row in table.Rows.Where(row => Cell(table, row, PathTables.Period) is not null))
        {
            var reference = (TimePeriod?)Cell(table, row, KnownChronology.ReferenceColumn);
            turns.Add(new(SeriesOf(table, row), TurnOf(table, row), reference));
        }

        return turns;
    }

    /// <summary>The first period of each coincident index; null for an analysis that builds none.</summary>
    public static Dictionary<string, TimePeriod>? ReadIndexStarts(Report report)
    {
        var table = Find(report, CoincidentAnalysis.IndexTableName);
        if (table is null)
            return null;

        var starts = new Dictionary<string, TimePeriod>();
        foreach (var row in table.Rows)
            starts.TryAdd(SeriesOf(table, row), PeriodOf(table, row));

        return starts;
    }

    private static IEnumerable<ReportedPath> ReadPaths(Table table)
    {
        var numberColumns = table.Columns.Index().Skip(2).Where(column => column.Item is not ("lower" or "upper"));
        foreach (var series in table.Rows.GroupBy(row => SeriesOf(table, row)))
        {
            foreach (var (column, name) in numberColumns)
            {
                var points = new List<(TimePeriod Period, double Value)>();
                foreach (var row in series)
                {
                    if (row[column] is double value)
                        points.Add((PeriodOf(table, row), value));
                }

                if (points.Count > 0)
                    yield return new(new(table.Name, series.Key, name), points);
            }
        }
    }

    private static Table? Find(Report report, string name) => report.Tables.FirstOrDefault(table => table.Name == name);

    private static string SeriesOf(Table table, object?[] row) => Table.Text(Cell(table, row, PathTables.Series));

    private static TimePeriod PeriodOf(Table table, object?[] row) => (TimePeriod)Cell(table, row, PathTables.Period)!;

    private static DatedTurn TurnOf(Table table, object?[] row) =>
        new(PeriodOf(table, row), IsPeak: Cell(table, row, DatingTables.KindColumn) is DatingTables.Peak);

    private static object? Cell(Table table, object?[] row, string name)
    {
        for (var column = 0; column < table.Columns.Count; column++)
        {
            if (table.Columns[column] == name)
                return row[column];
        }

        throw new InvalidOperationException($"The table '{table.Name}' has no column '{name}'.");
    }
}
