using System.Text;
using Archive.Core;
using Archive.Formats.Files;

namespace Archive.Formats.Grids;

/// <summary>Reads a file's grids. Its kind is known by its content, since downloads are often misnamed.</summary>
internal static class GridReader
{
    static GridReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>One grid, or one for each sheet of a workbook. The file must be unpacked (see <see cref="Unpacker"/>).</summary>
    public static IReadOnlyList<Grid> Read(InputFile file, ImportOptions options, Notes notes)
    {
        if (Zip.Starts(file.Content) || file.Content is [0xD0, 0xCF, 0x11, 0xE0, ..])
            return WorkbookGrids.Read(file, options.Sheet);
        if (file.Content.AsSpan().StartsWith("PAR1"u8) && file.Content is [_, _, _, _, < 0x20, ..])
            return [ParquetGrid.Read(file)];
        var text = TextDecoder.ToUtf8(file, options.Encoding, notes);
        var start = text.AsSpan().TrimStart(" \t\r\n"u8);
        if (
            start is [(byte)'<', (byte)'!' or (byte)'?' or >= (byte)'a' and <= (byte)'z', ..]
            || start.StartsWith("<HTML"u8)
        )
            throw new RefusalException(
                "file.markup",
                "It is a web page or an XML document, not a table.",
                "Download the data as CSV, JSON or a workbook.",
                $"{file.Place}:1"
            );
        return [JsonGrid.Starts(start) ? JsonGrid.Read(file.Place, text) : CsvGrid.Read(file.Place, text)];
    }
}
