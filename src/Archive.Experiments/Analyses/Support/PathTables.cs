using Archive.Core;

namespace Archive.Experiments.Analyses.Support;

/// <summary>Tables of paths through time, all in one layout: <c>series</c>, <c>period</c>, then numbers.</summary>
internal static class PathTables
{
    public const string Series = "series";
    public const string Period = "period";

    public static Table Table(string name, Sentence title, IEnumerable<string> numbers, IEnumerable<object?[]> rows) =>
        new(name, [Series, Period, .. numbers], [.. rows]) { Title = title };

    /// <summary>
    /// A row for each period. A column that is shorter than the periods ends with them, and a NaN becomes an empty
    /// cell.
    /// </summary>
    public static IEnumerable<object?[]> Rows(
        object series,
        IReadOnlyList<TimePeriod> periods,
        params double[][] columns
    )
    {
        for (var row = 0; row < periods.Count; row++)
        {
            var fromEnd = periods.Count - row;
            yield return [series, periods[row], .. columns.Select(column => Cell(column, fromEnd))];
        }
    }

    /// <summary>So many consecutive periods.</summary>
    public static TimePeriod[] ConsecutivePeriods(TimePeriod first, int count) =>
        [.. Enumerable.Range(0, count).Select(first.Plus)];

    /// <summary>The series' values at those periods; NaN where it has none.</summary>
    public static double[] At(this Observations series, TimePeriod[] periods) =>
        Array.ConvertAll(periods, period => series[period]);

    private static object? Cell(double[] column, int fromEnd)
    {
        if (fromEnd > column.Length)
            return null;

        var value = column[^fromEnd];
        return double.IsNaN(value) ? null : value;
    }
}
