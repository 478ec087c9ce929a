using Archive.Core;

namespace Archive.Formats.Grids;

/// <summary>Finds the stray quotation mark that would make a CSV reader take many lines for one cell, and so lose them.</summary>
internal static class QuoteCheck
{
    /// <summary>True when the text has quoted cells. Marks inside unquoted cells, as in <c>12" pipe</c>, are plain text where no cell is quoted.</summary>
    public static bool Run(string file, ReadOnlySpan<byte> text, char separator)
    {
        var hasQuotedCells = false;
        var stray = -1;
        for (var at = 0; text[at..].IndexOf((byte)'"') is var gap and >= 0; )
        {
            var open = at + gap;
            var startsCell =
                separator == ' '
                || IsEdge(text[..open].TrimEnd((byte)' ') is [.., var before] ? before : (byte)'\n', separator);
            var close = Closing(text, open);
            var spansLines = close < 0 || text[open..close].ContainsAny((byte)'\n', (byte)'\r');
            if (
                startsCell
                && (
                    close < 0
                    || (
                        spansLines
                        && text[(close + 1)..].TrimStart((byte)' ') is [var after, ..]
                        && !IsEdge(after, separator)
                    )
                )
            )
                throw Unclosed(file, text, open);
            hasQuotedCells |= startsCell;
            if (!startsCell && stray < 0 && (spansLines || text[open..close].Contains((byte)separator)))
                stray = open;
            at = startsCell || !spansLines ? close + 1 : open + 1;
        }

        return hasQuotedCells && stray >= 0 ? throw Unclosed(file, text, stray) : hasQuotedCells;
    }

    private static bool IsEdge(byte letter, char separator) =>
        letter == separator || letter is (byte)'\n' or (byte)'\r';

    /// <summary>The mark that closes the one given, past any doubled ones; -1 when there is none.</summary>
    private static int Closing(ReadOnlySpan<byte> text, int open)
    {
        for (var at = open + 1; text[at..].IndexOf((byte)'"') is var gap and >= 0; at += gap + 2)
        {
            if (text[(at + gap + 1)..] is not [(byte)'"', ..])
                return at + gap;
        }

        return -1;
    }

    private static RefusalException Unclosed(string file, ReadOnlySpan<byte> text, int at) =>
        new(
            "csv.quote",
            "A quotation mark opens here and is not closed.",
            "Close it, or put the cell in quotation marks and double the one inside.",
            TextDecoder.Place(file, text, at)
        );
}
