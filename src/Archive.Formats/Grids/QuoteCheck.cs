using System.Runtime.CompilerServices;
using Archive.Core;

namespace Archive.Formats.Grids;

/// <summary>
/// Finds the stray quotation mark that would make a CSV reader take many lines for one cell, and so lose them.
/// </summary>
internal static class QuoteCheck
{
    /// <summary>
    /// True when the text has quoted cells. Marks inside unquoted cells, as in <c>12" pipe</c>, are plain text where no
    /// cell is quoted.
    /// </summary>
    public static bool HasQuotedCells(string file, ReadOnlySpan<byte> text, char separator)
    {
        var hasQuotedCells = false;
        var firstStray = -1;
        var open = NextQuote(text, 0);
        while (open >= 0)
        {
            var close = ClosingQuote(text, open);
            var spansLines = close < 0 || text[open..close].ContainsAny((byte)'\n', (byte)'\r');
            if (StartsCell(text, open, separator))
            {
                if (close < 0 || (spansLines && !EndsCell(text, close, separator)))
                    throw Unclosed(file, text, open);

                hasQuotedCells = true;
                open = NextQuote(text, close + 1);
            }
            else
            {
                if (firstStray < 0 && (spansLines || text[open..close].Contains((byte)separator)))
                    firstStray = open;

                open = NextQuote(text, spansLines ? open + 1 : close + 1);
            }
        }

        if (hasQuotedCells && firstStray >= 0)
            throw Unclosed(file, text, firstStray);

        return hasQuotedCells;
    }

    private static bool StartsCell(ReadOnlySpan<byte> text, int quote, char separator)
    {
        if (separator == ' ')
            return true;

        var before = text[..quote].TrimEnd((byte)' ');
        return before.IsEmpty || IsCellEdge(before[^1], separator);
    }

    private static bool EndsCell(ReadOnlySpan<byte> text, int quote, char separator)
    {
        var after = text[(quote + 1)..].TrimStart((byte)' ');
        return after.IsEmpty || IsCellEdge(after[0], separator);
    }

    private static bool IsCellEdge(byte letter, char separator) =>
        letter == separator || letter is (byte)'\n' or (byte)'\r';

    /// <summary>The mark that closes the one given, past any doubled ones; -1 when there is none.</summary>
    private static int ClosingQuote(ReadOnlySpan<byte> text, int open)
    {
        var quote = NextQuote(text, open + 1);
        while (quote >= 0 && quote + 1 < text.Length && text[quote + 1] == '"')
            quote = NextQuote(text, quote + 2);

        return quote;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextQuote(ReadOnlySpan<byte> text, int from)
    {
        var offset = text[from..].IndexOf((byte)'"');
        return offset < 0 ? -1 : from + offset;
    }

    private static RefusalException Unclosed(string file, ReadOnlySpan<byte> text, int at) =>
        new(
            "csv.quote",
            "A quotation mark opens here and is not closed.",
            "Close it, or put the cell in quotation marks and double the one inside.",
            TextDecoder.Place(file, text, at)
        );
}
