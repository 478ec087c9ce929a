using System.Text;
using Archive.Core;

namespace Archive.UseCases.Audit;

/// <summary>An export or a proof that someone handed over. It is read once, in order, so it may be a pipe.</summary>
internal sealed class ProofFile : IDisposable
{
    private const int MaxProofBytes = 64 << 20;
    private const int MaxKeyBytes = 16 << 10;
    private const int BufferBytes = 1 << 16;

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
        return Encoding.Latin1.GetString(ReadUpTo(stream, MaxKeyBytes));
    }

    /// <summary>The path, unless an export there would replace another kind of file, such as a private key.</summary>
    public static string CheckReplaceable(string path)
    {
        if (!File.Exists(path))
            return path;

        var existing = new FileInfo(path);
        if (existing.Length == 0 || existing.LinkTarget is not null)
            return path;

        using var file = new ProofFile(path);
        if (!file.IsExport)
            throw new RefusalException(
                "output.exists",
                "A file that is not an export is there.",
                "Name another file, or remove that one first.",
                path
            );

        return path;
    }

    public ExportReader ReadExport(IReadOnlyList<Checkpoint> held) => new ExportReader(_stream, held).ReadHeader();

    /// <summary>One character for each byte. What does not begin as one of our files is read no further.</summary>
    /// <exception cref="InvalidDataException">It is too long for a proof.</exception>
    public string ReadText()
    {
        var text = new StringBuilder(Encoding.Latin1.GetString(_start));
        if (!_start.AsSpan().StartsWith("archive "u8))
            return text.ToString();

        while (true)
        {
            var more = ReadUpTo(_stream, BufferBytes);
            if (more.Length == 0)
                return text.ToString();

            text.Append(Encoding.Latin1.GetString(more));
            if (text.Length > MaxProofBytes)
                throw new InvalidDataException("It does not begin as an export, and is too long for a proof.");
        }
    }

    public void Dispose() => _stream.Dispose();

    private static FileStream Open(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.Read, BufferBytes, FileOptions.SequentialScan);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusalException("file.unreadable", WhyUnreadable(path, failure), "Check the path.", path);
        }
    }

    private static string WhyUnreadable(string path, Exception failure)
    {
        if (File.Exists(path))
            return $"The file cannot be read ({failure.Message}).";

        return Directory.Exists(path) ? "This is a folder." : "There is no such file.";
    }

    private static byte[] ReadUpTo(Stream stream, int maxBytes)
    {
        var bytes = new byte[maxBytes];
        var length = stream.ReadAtLeast(bytes, maxBytes, throwOnEndOfStream: false);
        return bytes[..length];
    }
}
