using System.Globalization;
using System.Text;
using Archive.Core;

namespace Archive.Formats.Writers;

/// <summary>RFC 4180 in UTF-8 with LF line ends. It loads no library, since every piped command ends here.</summary>
internal static class CsvTableWriter
{
    private const int FlushAt = 32 * 1024;

    public static async Task WriteAsync(Table table, Stream stream)
    {
        var text = new StringBuilder(2 * FlushAt);
        AppendRow(text, [.. table.Columns]);
        var next = 0;
        do
        {
            while (next < table.Rows.Count && text.Length < FlushAt)
                AppendRow(text, table.Rows[next++]);
            await stream.WriteAsync(Encoding.UTF8.GetBytes(text.ToString()));
            text.Clear();
        }
        while (next < table.Rows.Count);
        await stream.FlushAsync();
    }

    private static void AppendRow(StringBuilder text, object?[] row)
    {
        for (var i = 0; i < row.Length; i++)
        {
            if (i > 0)
                text.Append(',');
            var cell = Table.Text(row[i]);
            if (row[i] is string && LooksLikeFormula(cell))
                cell = "'" + cell;
            if (row[i] is string or SeriesId && cell.AsSpan().ContainsAny(",\"\r\n"))
                text.Append('"').Append(cell.Replace("\"", "\"\"", StringComparison.Ordinal)).Append('"');
            else
                text.Append(cell);
        }
        text.Append('\n');
    }

    /// <summary>A spreadsheet runs such a cell, quoted or not, unless an apostrophe comes first.</summary>
    private static bool LooksLikeFormula(string cell) =>
        cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', _, ..] && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
