using Archive.Core;

namespace Archive.Formats.Writers;

/// <summary>RFC 4180 in UTF-8 with LF line ends. It loads no library, since every piped command ends here.</summary>
internal static class CsvTableWriter
{
    private const int FlushAt = 32 * 1024;

    public static async Task WriteAsync(Table table, Stream stream)
    {
        using var buffer = new CsvBuffer(table.Columns.Count, capacity: 2 * FlushAt);
        buffer.AddRow([.. table.Columns]);

        var next = 0;
        do
        {
            while (next < table.Rows.Count && buffer.Length < FlushAt)
                buffer.AddRow(table.Rows[next++]);

            await stream.WriteAsync(buffer.Take());
        } while (next < table.Rows.Count);

        await stream.FlushAsync();
    }
}
