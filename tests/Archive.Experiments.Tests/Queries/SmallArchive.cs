using Archive.Core;

namespace Archive.Experiments.Tests.Queries;

/// <summary>A few hand-made vintages of dataset <c>d</c>, and tables as lines of text.</summary>
internal static class SmallArchive
{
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
    public static string[] Lines(this Table table, params string[] columns) =>
        [
            .. table.Rows.Select(row =>
                string.Join(
                    ',',
                    (columns.Length == 0 ? table.Columns : columns)
                        .Select(column => row[table.Columns.ToList().IndexOf(column)])
                        .Select(cell => Table.Text(cell is double number ? Math.Round(number, 10) + 0 : cell))
                )
            ),
        ];

    public static double Number(this Table table, int row, string column) =>
        (double)table.Rows[row][table.Columns.ToList().IndexOf(column)];

    public static Refusal Refused(Func<object> ask) => Assert.Throws<RefusalException>(ask).Refusal;
}
