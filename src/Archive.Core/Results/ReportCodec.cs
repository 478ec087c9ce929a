namespace Archive.Core;

/// <summary>A report's stored form. Moments and series come back as their text, and every integer as a long.</summary>
internal static class ReportCodec
{
    private const string Reason = "reason";

    private enum Tag
    {
        Nothing,
        Text,
        Flag,
        Integer,
        Number,
        Period,
    }

    public static CanonicalWriter Write(CanonicalWriter writer, Report report) => writer.List(report.Tables, table =>
        {
            writer.Text(table.Title ?? "").List(table.Notes, note => writer.Text(note));
            WriteCells(writer, table);
        });

    /// <summary>Leaves out what is only wording: titles, notes, and the cells under <see cref="Reason"/>.</summary>
    public static Digest DigestOfCells(Report report)
    {
        var writer = new CanonicalWriter();
        return writer.List(report.Tables, table => WriteCells(writer, WithoutReasons(table))).ToDigest();
    }

    public static Report Read(CanonicalReader reader) =>
        new(
            reader.List(() =>
            {
                var title = reader.Text();
                var notes = reader.List(reader.Text);
                return new Table(
                    reader.Text(),
                    reader.List(reader.Text),
                    reader.List(() => reader.List(() => ReadCell(reader)))
                )
                {
                    Title = title == "" ? null : title,
                    Notes = notes,
                };
            })
        );

    private static Table WithoutReasons(Table table) =>
        !table.Columns.Contains(Reason)
            ? table
            : table with
            {
                Rows =
                [
                    .. table.Rows.Select(row =>
                        row.Select((cell, column) => table.Columns[column] == Reason ? null : cell).ToArray()
                    ),
                ],
            };

    private static void WriteCells(CanonicalWriter writer, Table table) =>
        writer
            .Text(table.Name)
            .List(table.Columns, column => writer.Text(column))
            .List(table.Rows, row => writer.List(row, cell => WriteCell(writer, cell)));

    private static CanonicalWriter WriteCell(CanonicalWriter writer, object? cell) =>
        cell switch
        {
            null => writer.Count((int)Tag.Nothing),
            bool flag => writer.Count((int)Tag.Flag).Flag(flag),
            int integer => writer.Count((int)Tag.Integer).Integer(integer),
            long integer => writer.Count((int)Tag.Integer).Integer(integer),
            double number => writer.Count((int)Tag.Number).Number(number),
            TimePeriod period => writer.Count((int)Tag.Period).Period(period),
            _ => writer.Count((int)Tag.Text).Text(Table.Text(cell)),
        };

    private static object? ReadCell(CanonicalReader reader) =>
        (Tag)reader.Code((int)Tag.Period) switch
        {
            Tag.Text => reader.Text(),
            Tag.Flag => reader.Flag(),
            Tag.Integer => reader.Integer(),
            Tag.Number => reader.Number(),
            Tag.Period => reader.Period(),
            _ => null,
        };
}
