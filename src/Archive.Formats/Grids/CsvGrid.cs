using System.Text;
using System.Text.RegularExpressions;
using Archive.Formats.Files;
using nietras.SeparatedValues;

namespace Archive.Formats.Grids;

/// <summary>Reads text whose cells are set apart by commas, semicolons, tabs, bars or runs of spaces.</summary>
internal static partial class CsvGrid
{
    /// <summary>From this many cells in a line, a file with no quotation marks is kept as <see cref="PlainLine"/>s.</summary>
    private const int WidePanel = 16;

    public static Grid Read(string file, ArraySegment<byte> utf8)
    {
        var text = utf8.AsSpan();
        var feeds = text.Count((byte)'\n');
        var returns = text.Count((byte)'\r');
        Limit.Rows.Check(Math.Max(feeds, returns), file);
        var separator = SeparatorFinder.Find(text);
        var separators = text.Count((byte)separator);
        Limit.Cells.Check(separator == ' ' ? 0 : separators, file);
        var hasQuotes = QuoteCheck.Run(file, text, separator);
        var builder = new GridBuilder(file);
        if (!hasQuotes && separator != ' ' && separators >= WidePanel * (feeds + 1L) && returns == text.Count("\r\n"u8))
            ReadPlain(utf8, separator, builder);
        else
            Damage.Guard("CSV", file, () => ReadAny(utf8, separator, hasQuotes, builder));
        var rows = builder.TakeRows();
        if (rows.Count > 0 && rows[0][0].Equals("sep=", StringComparison.OrdinalIgnoreCase))
            rows.RemoveAt(0);
        return new Grid(file, rows)
        {
            Separator = separator,
            EndsAbruptly = text is [.., not ((byte)'\n' or (byte)'\r')],
        };
    }

    private static void ReadPlain(ArraySegment<byte> utf8, char separator, GridBuilder builder)
    {
        var line = 0;
        foreach (var range in ((ReadOnlySpan<byte>)utf8).Split((byte)'\n'))
        {
            var start = utf8.Offset + range.Start.Value;
            builder.AddRow(
                new PlainLine(
                    utf8.Array!,
                    start,
                    start + utf8.AsSpan(range).TrimEnd((byte)'\r').Length,
                    (byte)separator
                ),
                ++line
            );
        }
    }

    private static int ReadAny(ArraySegment<byte> utf8, char separator, bool hasQuotes, GridBuilder builder)
    {
        using TextReader text =
            separator == ' '
                ? new StringReader(
                    Gaps()
                        .Replace(Encoding.UTF8.GetString(utf8), gap => gap.Groups[1].Success ? gap.Value
                            : gap.Groups[2].Success ? ""
                            : "\t")
                )
                : new StreamReader(
                    new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count),
                    Encoding.UTF8,
                    detectEncodingFromByteOrderMarks: false,
                    bufferSize: 1 << 14
                );
        using var reader = new Sep(separator == ' ' ? '\t' : separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    DisableQuotesParsing = !hasQuotes,
                    Unescape = hasQuotes,
                    Trim = hasQuotes ? SepTrim.Outer : SepTrim.None,
                }
            )
            .From(text);

        // Sep misnumbers the first row of a file that it reads with no header, so each row takes its line from the one before.
        var line = 1;
        foreach (var row in reader)
        {
            for (var column = 0; column < row.ColCount; column++)
                builder.Add(row[column].Span);
            builder.EndRow(line);
            line = row.LineNumberToExcl;
        }

        return line;
    }

    /// <summary>Quoted text, which stays; spaces that start a line, which go; and the spaces between cells.</summary>
    [GeneratedRegex("(\"[^\"]*\")|(^ +)| +", RegexOptions.Multiline)]
    private static partial Regex Gaps();
}
