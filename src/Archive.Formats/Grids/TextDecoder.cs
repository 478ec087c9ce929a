using System.Text;
using System.Text.Unicode;
using Archive.Core;
using Archive.Formats.Files;

namespace Archive.Formats.Grids;

/// <summary>Finds a text's encoding: from its byte-order mark, else from the user, else from its bytes.</summary>
internal static class TextDecoder
{
    private static readonly Encoding[] WithByteOrderMark =
    [
        Encoding.UTF8,
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    public static ArraySegment<byte> ToUtf8(InputFile file, string? encodingName, Notes notes)
    {
        var marked = Array.Find(WithByteOrderMark, encoding => file.Content.AsSpan().StartsWith(encoding.Preamble));
        var markLength = marked?.Preamble.Length ?? 0;
        var text = new ArraySegment<byte>(file.Content)[markLength..];

        var chosen = marked ?? (encodingName is null ? Guess(text, notes) : Named(encodingName, file.Place));
        if (chosen.CodePage != Encoding.UTF8.CodePage)
            text = Encoding.Convert(chosen, Encoding.UTF8, file.Content, text.Offset, text.Count);

        CheckIsText(text, file.Place);
        return text;
    }

    /// <summary>The file and line of a byte.</summary>
    public static string Place(string file, ReadOnlySpan<byte> text, int offset) =>
        $"{file}:{text[..offset].Count((byte)'\n') + 1}";

    private static void CheckIsText(ReadOnlySpan<byte> text, string file)
    {
        var firstZero = text.IndexOf((byte)0);
        if (firstZero >= 0)
            throw new RefusalException(
                "file.binary",
                "It is neither text nor a workbook, a Parquet file or an archive.",
                "Save it as CSV, xlsx or Parquet.",
                Place(file, text, firstZero)
            );

        if (Utf8.IsValid(text))
            return;

        Utf8.ToUtf16(text, new char[text.Length], out var validLength, out _, replaceInvalidSequences: false);
        throw new RefusalException(
            "file.encoding",
            "This line is not UTF-8.",
            "Save the file again as UTF-8, or name its encoding with --encoding.",
            Place(file, text, validLength)
        );
    }

    private static Encoding Guess(ReadOnlySpan<byte> bytes, Notes notes)
    {
        // In UTF-16, every other byte of Latin text is zero.
        if (bytes is [not 0, 0, not 0, 0, ..])
            return Encoding.Unicode;

        if (bytes is [0, not 0, 0, not 0, ..])
            return Encoding.BigEndianUnicode;

        // An accented letter in UTF-8 shows that the invalid bytes are strays, and reading all as Latin-1 would garble
        // every name.
        if (Utf8.IsValid(bytes) || HasUtf8Accent(bytes))
            return Encoding.UTF8;

        notes.Add("It is not UTF-8, so it was read as Windows-1252 (Latin-1); --encoding names another.");
        return Encoding.GetEncoding(1252);
    }

    /// <summary>In UTF-8, the letters from à to ÿ are 0xC3 and then one of 0xA0 to 0xBF.</summary>
    private static bool HasUtf8Accent(ReadOnlySpan<byte> bytes)
    {
        var lead = bytes.IndexOf((byte)0xC3);
        return lead >= 0 && lead + 1 < bytes.Length && bytes[lead + 1] is >= 0xA0 and <= 0xBF;
    }

    private static Encoding Named(string name, string place)
    {
        var known = name.ToLowerInvariant() switch
        {
            "utf8" or "utf-8-sig" => "utf-8",
            "latin-1" => "latin1",
            "cp1252" or "ansi" => "windows-1252",
            "mac-roman" or "macroman" => "macintosh",
            _ => name,
        };
        try
        {
            return Encoding.GetEncoding(known);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new RefusalException(
                "encoding.unknown",
                $"'{name}' is not an encoding.",
                Spelling.Suggest(name, ["utf-8", "utf-16", "latin1", "windows-1252", "macintosh", "cp850"]),
                place
            );
        }
    }
}
