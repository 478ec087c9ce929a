using System.Text;
using Archive.Core;
using Archive.Formats.Files;

namespace Archive.Formats.Grids;

/// <summary>Reads a file's grids. Its kind is known by its content, since downloads are often misnamed.</summary>
internal static class GridReader
{
    static GridReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>
    /// One grid, or one for each sheet of a workbook. The file must be unpacked (see <see cref="Unpacker"/>).
    /// </summary>
    public static IReadOnlyList<Grid> Read(InputFile file, ImportOptions options, Notes notes)
    {
        if (IsWorkbook(file.Content))
            return WorkbookGrids.Read(file, options.Sheet);

        if (IsParquet(file.Content))
            return [ParquetGrid.Read(file)];

        var text = TextDecoder.ToUtf8(file, options.Encoding, notes);
        var start = text.AsSpan().TrimStart(" \t\r\n"u8);
        if (IsMarkup(start))
            throw new RefusalException(
                "file.markup",
                "It is a web page or an XML document, not a table.",
                "Download the data as CSV, JSON or a workbook.",
                $"{file.Place}:1"
            );

        var grid = JsonGrid.Starts(start) ? JsonGrid.Read(file.Place, text) : CsvGrid.Read(file.Place, text);
        return [grid];
    }

    /// <summary>An xlsx workbook is a zip file, and an xls workbook an OLE compound file.</summary>
    private static bool IsWorkbook(ReadOnlySpan<byte> content) =>
        Zip.Starts(content) || content is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The control byte tells it from a text whose first column is named PAR1.</summary>
    private static bool IsParquet(ReadOnlySpan<byte> content) =>
        content.StartsWith("PAR1"u8) && content.Length > 4 && content[4] < (byte)' ';

    private static bool IsMarkup(ReadOnlySpan<byte> text)
    {
        if (text.Length < 2 || text[0] != '<')
            return false;

        return (char)text[1] is '!' or '?' or (>= 'a' and <= 'z') || text.StartsWith("<HTML"u8);
    }
}
