using System.Text;
using System.Text.Unicode;
using Archive.Core;
using Archive.Formats.Files;

namespace Archive.Formats.Grids;

/// <summary>Finds a text's encoding: from its byte-order mark, else from the user, else from its bytes.</summary>
internal static class TextDecoder
{
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF8,
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    public static ArraySegment<byte> ToUtf8(InputFile file, string? named, Notes notes)
    {
        var marked = Array.Find(Marked, encoding => file.Content.AsSpan().StartsWith(encoding.Preamble));
        var bytes = new ArraySegment<byte>(file.Content)[(marked?.Preamble.Length ?? 0)..];
        var chosen = marked ?? (named is null ? Guess(bytes, notes) : Named(named, file.Place));
        var text =
            chosen.CodePage == Encoding.UTF8.CodePage
                ? bytes
                : Encoding.Convert(chosen, Encoding.UTF8, file.Content, bytes.Offset, bytes.Count);
        if (text.AsSpan().IndexOf((byte)0) is var zero and >= 0)
            throw new RefusalException(
                "file.binary",
                "It is neither text nor a workbook, a Parquet file or an archive.",
                "Save it as CSV, xlsx or Parquet.",
                Place(file.Place, text, zero)
            );
        if (!Utf8.IsValid(text))
        {
            Utf8.ToUtf16(text, new char[text.Count], out var valid, out _, replaceInvalidSequences: false);
            throw new RefusalException(
                "file.encoding",
                "This line is not UTF-8.",
                "Save the file again as UTF-8, or name its encoding with --encoding.",
                Place(file.Place, text, valid)
            );
        }

        return text;
    }

    /// <summary>The file and line of a byte.</summary>
    public static string Place(string file, ReadOnlySpan<byte> text, int offset) =>
        $"{file}:{text[..offset].Count((byte)'\n') + 1}";

    private static Encoding Guess(ReadOnlySpan<byte> bytes, Notes notes)
    {
        if (bytes is [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..])
            return bytes[0] == 0 ? Encoding.BigEndianUnicode : Encoding.Unicode;

        // An accented letter in UTF-8 shows that the invalid bytes are strays, and reading all as Latin-1 would garble every name.
        if (
            Utf8.IsValid(bytes)
            || (bytes.IndexOf((byte)0xC3) is var at and >= 0 && bytes[at..] is [_, >= 0xA0 and <= 0xBF, ..])
        )
            return Encoding.UTF8;
        notes.Add("It is not UTF-8, so it was read as Windows-1252 (Latin-1); --encoding names another.");
        return Encoding.GetEncoding(1252);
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
