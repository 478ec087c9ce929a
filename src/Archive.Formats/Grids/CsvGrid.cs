using System.Text;
using System.Text.RegularExpressions;
using Archive.Formats.Files;
using nietras.SeparatedValues;

namespace Archive.Formats.Grids;

/// <summary>Reads text whose cells are set apart by commas, semicolons, tabs, bars or runs of spaces.</summary>
internal static partial class CsvGrid
{
    public static Grid Read(string file, ArraySegment<byte> utf8)
    {
        Limit.Rows.Check(Math.Max(utf8.AsSpan().Count((byte)'\n'), utf8.AsSpan().Count((byte)'\r')), file);
        var separator = SeparatorFinder.Find(utf8);
        var hasQuotes = QuoteCheck.Run(file, utf8, separator);
        var builder = new GridBuilder(file);
        Damage.Guard("CSV", file, () =>
        {
            using TextReader text = separator == ' '
                ? new StringReader(Gaps().Replace(Encoding.UTF8.GetString(utf8), gap => gap.Groups[1].Success ? gap.Value : gap.Groups[2].Success ? "" : "\t"))
                : new StreamReader(new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 14);
            using var reader = new Sep(separator == ' ' ? '\t' : separator).Reader(options => options with
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = !hasQuotes,
                Unescape = hasQuotes,
                Trim = hasQuotes ? SepTrim.Outer : SepTrim.None,
            }).From(text);
            return Copy(reader, builder, file);
        });
        var rows = builder.TakeRows();
        if (rows.Count > 0 && rows[0].Text.Length <= 5 && rows[0].Text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            rows.RemoveAt(0);
        return new Grid(file, rows) { Separator = separator, EndsAbruptly = utf8.AsSpan() is [.., not ((byte)'\n' or (byte)'\r')] };
    }

    private static bool Copy(SepReader reader, GridBuilder builder, string file)
    {
        // Sep misnumbers the first row of a file that it reads with no header.
        var line = 1;
        foreach (var row in reader)
        {
            if (row.ColCount > Limit.Columns.Most)
                throw Limit.Columns.Passed($"{file}:{line}");
            for (var column = 0; column < row.ColCount; column++)
                builder.Add(row[column].Span);
            builder.EndRow(line);
            line = row.LineNumberToExcl;
        }

        return true;
    }

    /// <summary>Quoted text, which stays; spaces that start a line, which go; and the spaces between cells.</summary>
    [GeneratedRegex("(\"[^\"]*\")|(^ +)| +", RegexOptions.Multiline)]
    private static partial Regex Gaps();
}
