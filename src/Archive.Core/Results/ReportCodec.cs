namespace Archive.Core;

/// <summary>A report's stored form. Moments and series come back as their text, and every integer as a long.</summary>
internal static class ReportCodec
{
    private const string Reason = "reason";

    /// <summary>The numbers are stored.</summary>
    private enum Tag
    {
        Nothing = 0,
        Text = 1,
        Flag = 2,
        Integer = 3,
        Number = 4,
        Period = 5,
    }

    public static CanonicalWriter Write(CanonicalWriter writer, Report report) =>
        writer.List(report.Tables, table => WriteTable(writer, table));

    /// <summary>Leaves out what is only wording: titles, notes, and the cells under <see cref="Reason"/>.</summary>
    public static Digest DigestOfCells(Report report)
    {
        var writer = new CanonicalWriter();
        return writer.List(report.Tables, table => WriteCells(writer, WithoutReasons(table))).ToDigest();
    }

    public static Report Read(CanonicalReader reader) => new(reader.List(() => ReadTable(reader)));

    private static void WriteTable(CanonicalWriter writer, Table table)
    {
        writer.Text(table.Title?.English ?? "");
        writer.List(table.Notes, note => writer.Text(note.English));
        WriteCells(writer, table);
    }

    private static Table ReadTable(CanonicalReader reader)
    {
        var title = reader.Text();
        var notes = reader.List(() => Sentence.Stored(reader.Text()));
        var name = reader.Text();
        var columns = reader.List(reader.Text);
        var rows = reader.List(() => reader.List(() => ReadCell(reader)));
        return new(name, columns, rows) { Title = title == "" ? null : Sentence.Stored(title), Notes = notes };
    }

    private static Table WithoutReasons(Table table)
    {
        if (!table.Columns.Contains(Reason))
            return table;

        return table with
        {
            Rows = [.. table.Rows.Select(WithoutReason)],
        };

        object?[] WithoutReason(object?[] row) =>
            [.. row.Select((cell, column) => table.Columns[column] == Reason ? null : cell)];
    }

    private static void WriteCells(CanonicalWriter writer, Table table)
    {
        writer.Text(table.Name);
        writer.List(table.Columns, column => writer.Text(column));
        writer.List(table.Rows, row => writer.List(row, cell => WriteCell(writer, cell)));
    }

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
