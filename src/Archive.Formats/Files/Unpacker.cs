using System.Formats.Tar;
using System.IO.Compression;
using Archive.Core;
using SharpCompress.Compressors.Xz;

namespace Archive.Formats.Files;

/// <summary>Undoes gzip, xz, zip and tar, known by their first bytes, in memory and one member at a time.</summary>
internal static class Unpacker
{
    private const string Kind = "a packed file";
    private const int TarHeaderSize = 512;

    // GZipStream ends quietly where its input is cut short. A known member put after the file comes out only if the
    // file was whole.
    private static readonly byte[] EndMark = "\0the end of a whole file\0"u8.ToArray();
    private static readonly byte[] PackedEndMark = Gzip(EndMark);

    public static IEnumerable<InputFile> Unpack(InputFile file) =>
        Unpack(file, depth: 0, new UnpackedTotals(file.Place));

    private static IEnumerable<InputFile> Unpack(InputFile file, int depth, UnpackedTotals totals)
    {
        ReadLimit.FileBytes.Check(file.Content.Length, file.Place);
        ReadLimit.Nesting.Check(depth, file.Place);

        // A document may be a zip file too, and is left whole.
        var isDocument = depth > 0 && FileNames.IsNotData(file.Name);
        var contents = isDocument ? null : Damage.Guard(Kind, file.Place, () => Contents(file));
        if (contents is null)
        {
            yield return file;
            yield break;
        }

        using var members = contents.GetEnumerator();
        while (Damage.Guard(Kind, file.Place, members.MoveNext))
        {
            totals.Add(members.Current);
            foreach (var member in Unpack(members.Current, depth + 1, totals))
                yield return member;
        }
    }

    /// <summary>Null when the file is not packed.</summary>
    private static IEnumerable<InputFile>? Contents(InputFile file)
    {
        if (Zip.Starts(file.Content))
            return Zip.IsWorkbook(file) ? null : AsFiles(file, Zip.Members(file));

        if (IsTar(file.Content))
            return AsFiles(file, TarMembers(file, new MemoryStream(file.Content)));

        if (!IsGzip(file) && !IsXz(file))
            return null;

        if (IsCompressedTar(file))
            return AsFiles(file, TarMembers(file, Decompress(file)));

        var unpacked = file with { Name = FileNames.Unpacked(file.Name), Content = DecompressAll(file) };
        return [unpacked];
    }

    private static bool IsTar(ReadOnlySpan<byte> head)
    {
        const int MagicOffset = 257;
        return head.Length >= TarHeaderSize
            && head[MagicOffset..].StartsWith("ustar"u8)
            && head[..MagicOffset].Contains((byte)0);
    }

    private static bool IsCompressedTar(InputFile file)
    {
        var head = new byte[TarHeaderSize];
        using var stream = Decompress(file);
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return IsTar(head);
    }

    private static bool IsGzip(InputFile file) => file.Content is [0x1F, 0x8B, ..];

    private static bool IsXz(InputFile file) =>
        file.Content is [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..];

    private static Stream Decompress(InputFile file) =>
        IsGzip(file)
            ? new GZipStream(new MemoryStream([.. file.Content, .. PackedEndMark]), CompressionMode.Decompress)
            : new XZStream(new MemoryStream(file.Content));

    private static byte[] DecompressAll(InputFile file)
    {
        // Measured first, so that a file past the limit is refused before any of it is held.
        long length;
        using (var measured = Decompress(file))
            length = Bytes.Skip(measured, file.Place);

        using var stream = Decompress(file);
        var mark = IsGzip(file) ? EndMark : [];
        var content = Bytes.Read(stream, Math.Max(0, length - mark.Length), file.Place);
        var endsWithMark = length >= mark.Length && Bytes.Read(stream, mark.Length, file.Place).SequenceEqual(mark);
        if (!endsWithMark)
            throw Damage.Found(Kind, file.Place, "it is cut short");

        return content;
    }

    private static IEnumerable<(string Path, byte[] Content)> TarMembers(InputFile file, Stream stream)
    {
        using var tar = new TarReader(stream);
        while (tar.GetNextEntry() is { } entry)
        {
            var place = $"{file.Place}/{entry.Name}";
            if (IsFile(entry.EntryType))
                yield return (entry.Name, Bytes.Read(entry.DataStream ?? Stream.Null, entry.Length, place));
            else if (IsLink(entry.EntryType) && !FileNames.IsNotData(entry.Name))
                throw new RefusalException(
                    "file.unsupported",
                    "It is a link, not a file.",
                    "Unpack the archive and import the folder.",
                    place
                );
        }

        // The checksum of the packing comes after the last member.
        Bytes.Skip(stream, file.Place);
    }

    private static bool IsFile(TarEntryType type) =>
        type is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile;

    private static bool IsLink(TarEntryType type) =>
        type is TarEntryType.HardLink or TarEntryType.SymbolicLink or TarEntryType.SparseFile;

    private static IEnumerable<InputFile> AsFiles(InputFile archive, IEnumerable<(string Path, byte[] Content)> members)
    {
        foreach (var (path, content) in members)
        {
            var steps = path.Split('/', '\\').Where(step => step is not ("" or "." or "..")).ToArray();
            if (steps.Length == 0 || steps.Any(FileNames.IsHidden))
                continue;

            var place = $"{archive.Place}/{string.Join('/', steps)}";
            var folder = steps.Length > 1 ? steps[^2] : FileNames.Stem(archive.Name);
            yield return new InputFile(place, steps[^1], content, IsAlone: false) { Folder = folder };
        }
    }

    private static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
            gzip.Write(content);

        return packed.ToArray();
    }

    /// <summary>What one archive has given so far, through all its levels.</summary>
    private sealed class UnpackedTotals(string place)
    {
        private long _members;
        private long _bytes;

        public void Add(InputFile member)
        {
            _members++;
            _bytes += member.Content.Length;
            ReadLimit.Members.Check(_members, place);
            ReadLimit.UnpackedBytes.Check(_bytes, place);
        }
    }
}
