using System.Text;
using Archive.Core;

namespace Archive.UseCases.Audit;

/// <summary>An export or a proof that someone handed over. It is read once from the start, so it may be a pipe.</summary>
internal sealed class ProofFile : IDisposable
{
    private const int LongestProof = 64 << 20;
    private const int LongestKey = 16 << 10;

    private readonly FileStream _stream;
    private readonly byte[] _start;

    /// <exception cref="RefusalException">It cannot be opened.</exception>
    public ProofFile(string path)
    {
        _stream = Open(path);
        _start = ReadUpTo(_stream, ExportFormat.Title.Length);
    }

    public bool IsExport => ExportFormat.Title.SequenceEqual(_start);

    /// <summary>Enough of a file to hold any key.</summary>
    public static string ReadKeyText(string path)
    {
        using var stream = Open(path);
        return Encoding.Latin1.GetString(ReadUpTo(stream, LongestKey));
    }

    /// <summary>The path, unless writing there would replace a file of another kind, such as data or a private key.</summary>
    public static string ForExport(string path)
    {
        if (!File.Exists(path) || new FileInfo(path) is { Length: 0 } or { LinkTarget: not null })
            return path;
        using var file = new ProofFile(path);
        return file.IsExport
            ? path
            : throw new RefusalException(
                "output.exists",
                "A file that is not an export is there.",
                "Name another file, or remove that one first.",
                path
            );
    }

    public ExportReader ReadExport(IReadOnlyList<Checkpoint> held) => new ExportReader(_stream, held).Begun();

    /// <summary>One character for each byte. What does not begin as one of our files is read no further.</summary>
    /// <exception cref="InvalidDataException">It is too long for a proof.</exception>
    public string ReadText()
    {
        var text = new StringBuilder(Encoding.Latin1.GetString(_start));
        while (_start.AsSpan().StartsWith("archive "u8) && ReadUpTo(_stream, 1 << 16) is { Length: > 0 } more)
        {
            if (text.Append(Encoding.Latin1.GetString(more)).Length > LongestProof)
                throw new InvalidDataException("It does not begin as an export, and is too long for a proof.");
        }
        return text.ToString();
    }

    public void Dispose() => _stream.Dispose();

    private static FileStream Open(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16, FileOptions.SequentialScan);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                File.Exists(path) ? $"The file cannot be read ({failure.Message})."
                : Directory.Exists(path) ? "This is a folder."
                : "There is no such file.";
            throw new RefusalException("file.unreadable", cause, "Check the path.", path);
        }
    }

    private static byte[] ReadUpTo(Stream stream, int most)
    {
        var bytes = new byte[most];
        return bytes[..stream.ReadAtLeast(bytes, most, throwOnEndOfStream: false)];
    }
}
