using Archive.Core;

namespace Archive.Experiments.Tests.Queries;

/// <summary>A few hand-made vintages of dataset <c>d</c>, and tables as lines of text.</summary>
internal static class SmallArchive
{
    /// <summary>The third vintage only repeats the second, and the fourth is rebased to a half.</summary>
    public static InformationSet Rebased =>
        new MemoryLedger()
            .Publish("2020-03-10", "2020-01", 100, 110)
            .Publish("2020-04-10", "2020-01", 100, 120, 132)
            .Publish("2020-04-20", "2020-01", 100, 120, 132)
            .Publish("2020-05-10", "2020-01", 50, 60, 63, 63)
            .Everything;

    /// <summary>February is revised within a day, withdrawn and restored; January ends as missing.</summary>
    public static InformationSet WithWithdrawal =>
        new MemoryLedger()
            .Publish("2020-03-10T08:30Z", "2020-01", 1, 2)
            .Publish("2020-03-10T14:00Z", "2020-01", 1, 3)
            .Publish("2020-04-10", "2020-01", 1)
            .Publish("2020-05-10", "2020-01", double.NaN, 3)
            .Everything;

    public static MemoryLedger Publish(this MemoryLedger ledger, string when, string first, params double[] values) =>
        ledger.Publish("x", Basis.Stated, when, first, values);

    public static MemoryLedger Publish(
        this MemoryLedger ledger,
        string series,
        Basis basis,
        string when,
        string first,
        params double[] values
    )
    {
        ledger.Record(
            new Release(
                "d",
                new(Moment.Parse(when), basis),
                Coverage.NamedSeries,
                [new(series, Observations.Of(TimePeriod.Parse(first), values))],
                new("test", default)
            )
        );
        return ledger;
    }

    /// <summary>The named columns, or all, with numbers rounded to ten decimals.</summary>
    public static string[] Lines(this Table table, params string[] columns)
    {
        var names = columns.Length == 0 ? table.Columns : columns;
        var indexes = names.Select(name => IndexOf(table, name)).ToArray();
        return [.. table.Rows.Select(row => string.Join(',', indexes.Select(index => RoundedText(row[index]))))];
    }

    public static double Number(this Table table, int row, string column) =>
        (double)table.Rows[row][IndexOf(table, column)];

    public static Refusal Refused(Func<object> ask) => Assert.Throws<RefusalException>(ask).Refusal;

    private static int IndexOf(Table table, string column)
    {
        Assert.Contains(column, table.Columns);
        return table.Columns.ToList().IndexOf(column);
    }

    // Adding zero turns a negative zero into a plain one.
    private static string RoundedText(object cell) =>
        Table.Text(cell is double number ? Math.Round(number, 10) + 0 : cell);
}
