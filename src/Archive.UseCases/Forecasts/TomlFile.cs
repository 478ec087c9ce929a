using System.Text;
using Archive.Core;

namespace Archive.UseCases.Forecasts;

/// <summary>Reads the text of an experiment file, or of a list of sources.</summary>
internal static class TomlFile
{
    private const int MaxBytes = 1 << 20;

    /// <summary>With its line ends as <c>\n</c>.</summary>
    /// <param name="mend">What to advise when it cannot be opened.</param>
    public static string ReadText(string path, string mend)
    {
        // A byte-order mark overrides UTF-8, as Windows editors expect.
        using var reader = new StreamReader(
            ReadBytes(path, mend),
            Encoding.UTF8,
            detectEncodingFromByteOrderMarks: true
        );
        var text = reader.ReadToEnd().ReplaceLineEndings("\n");

        var firstBad = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        if (firstBad >= 0)
        {
            var line = text.AsSpan(0, firstBad).Count('\n') + 1;
            throw new RefusalException(
                "file.encoding",
                "This line is not UTF-8 text.",
                "Save the file as UTF-8.",
                $"{path}:{line}"
            );
        }

        return text;
    }

    private static MemoryStream ReadBytes(string path, string mend)
    {
        var bytes = new byte[MaxBytes + 1];
        int length;
        try
        {
            using var file = File.OpenRead(path);
            length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = File.Exists(path) ? $"The file cannot be read ({failure.Message})." : "There is no such file.";
            throw new RefusalException("file.unreadable", cause, mend, path);
        }

        if (length > MaxBytes)
            throw new RefusalException(
                "file.too_large",
                "A .toml file may hold 1 MB at most.",
                "Give the .toml file, not the data.",
                path
            );

        return new MemoryStream(bytes, 0, length);
    }
}
