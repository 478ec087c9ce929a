using System.Text;
using System.Text.RegularExpressions;
using Archive.Formats.Files;
using nietras.SeparatedValues;

namespace Archive.Formats.Grids;

/// <summary>Reads text whose cells are set apart by commas, semicolons, tabs, bars or runs of spaces.</summary>
internal static partial class CsvGrid
{
    /// <summary>
    /// From this many cells in a line, a file with no quotation marks is kept as <see cref="PlainLine"/>s.
    /// </summary>
    private const int MinPlainWidth = 16;

    public static Grid Read(string file, ArraySegment<byte> utf8)
    {
        var text = utf8.AsSpan();
        var lineFeeds = text.Count((byte)'\n');
        var carriageReturns = text.Count((byte)'\r');
        ReadLimit.Rows.Check(Math.Max(lineFeeds, carriageReturns), file);

        var separator = SeparatorFinder.Find(text);
        var separatorCount = separator == ' ' ? 0 : text.Count((byte)separator);
        ReadLimit.Cells.Check(separatorCount, file);

        var hasQuotes = QuoteCheck.HasQuotedCells(file, text, separator);
        var isWide = separatorCount >= MinPlainWidth * (lineFeeds + 1L);
        var builder = new GridBuilder(file);
        if (!hasQuotes && isWide && carriageReturns == text.Count("\r\n"u8))
            ReadPlain(utf8, separator, builder);
        else
            Damage.Guard("CSV", file, () => ReadWithSep(utf8, separator, hasQuotes, builder));

        // Excel's hint at the separator is no row of the table.
        var rows = builder.TakeRows();
        if (rows.Count > 0 && rows[0][0].Equals("sep=", StringComparison.OrdinalIgnoreCase))
            rows.RemoveAt(0);

        var endsAbruptly = text is [.., not ((byte)'\n' or (byte)'\r')];
        return new Grid(file, rows) { Separator = separator, EndsAbruptly = endsAbruptly };
    }

    private static void ReadPlain(ArraySegment<byte> utf8, char separator, GridBuilder builder)
    {
        var line = 1;
        foreach (var range in ((ReadOnlySpan<byte>)utf8).Split((byte)'\n'))
        {
            var start = utf8.Offset + range.Start.Value;
            var end = start + utf8.AsSpan(range).TrimEnd((byte)'\r').Length;
            builder.AddRow(new PlainLine(utf8.Array!, start, end, (byte)separator), line);
            line++;
        }
    }

    private static int ReadWithSep(ArraySegment<byte> utf8, char separator, bool hasQuotes, GridBuilder builder)
    {
        var isSpaced = separator == ' ';
        var options = new Sep(isSpaced ? '\t' : separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !hasQuotes,
            Unescape = hasQuotes,
            Trim = hasQuotes ? SepTrim.Outer : SepTrim.None,
        };
        using var text = isSpaced ? OpenWithTabsForSpaces(utf8) : Open(utf8);
        using var reader = options.From(text);

        // Sep misnumbers the first row of a file that it reads with no header, so each row takes its line from the one
        // before.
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

    private static TextReader Open(ArraySegment<byte> utf8)
    {
        var stream = new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count);
        return new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 14);
    }

    private static TextReader OpenWithTabsForSpaces(ArraySegment<byte> utf8) =>
        new StringReader(Gaps().Replace(Encoding.UTF8.GetString(utf8), ReplaceGap));

    private static string ReplaceGap(Match gap)
    {
        var isQuoted = gap.Groups[1].Success;
        if (isQuoted)
            return gap.Value;

        var startsLine = gap.Groups[2].Success;
        return startsLine ? "" : "\t";
    }

    /// <summary>Quoted text, which stays; spaces that start a line, which go; and the spaces between cells.</summary>
    [GeneratedRegex("(\"[^\"]*\")|(^ +)| +", RegexOptions.Multiline)]
    private static partial Regex Gaps();
}
