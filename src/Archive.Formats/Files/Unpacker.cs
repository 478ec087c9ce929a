using System.Formats.Tar;
using System.IO.Compression;
using SharpCompress.Compressors.Xz;

namespace Archive.Formats.Files;

/// <summary>Undoes gzip, xz, zip and tar, known by their first bytes, in memory and one member at a time.</summary>
internal static class Unpacker
{
    private const string Kind = "a packed file";
    private const int TarHeaderSize = 512;

    // GZipStream ends quietly where its input is cut short. A known member put after the file comes out only if the file was whole.
    private static readonly byte[] EndMark = "\0the end of a whole file\0"u8.ToArray();
    private static readonly byte[] PackedEndMark = Gzip(EndMark);

    public static IEnumerable<InputFile> Unpack(InputFile file) => Unpack(file, 0, new Tally(file.Place));

    private static IEnumerable<InputFile> Unpack(InputFile file, int depth, Tally tally)
    {
        Limit.FileBytes.Check(file.Content.Length, file.Place);
        Limit.Nesting.Check(depth, file.Place);
        var inner =
            depth > 0 && FileNames.IsNotData(file.Name) ? null : Damage.Guard(Kind, file.Place, () => Inside(file));
        if (inner is null)
        {
            yield return file;
            yield break;
        }

        using var members = inner.GetEnumerator();
        while (Damage.Guard(Kind, file.Place, members.MoveNext))
        {
            tally.Count(members.Current);
            foreach (var member in Unpack(members.Current, depth + 1, tally))
                yield return member;
        }
    }

    /// <summary>Null when the file is not packed.</summary>
    private static IEnumerable<InputFile>? Inside(InputFile file)
    {
        if (Zip.Starts(file.Content))
            return Zip.IsWorkbook(file) ? null : AsFiles(file, Zip.Members(file));
        if (IsTar(file.Content))
            return AsFiles(file, TarMembers(file, new MemoryStream(file.Content)));
        if (file.Content is not ([0x1F, 0x8B, ..] or [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..]))
            return null;
        var head = new byte[TarHeaderSize];
        using (var stream = Decompress(file))
            stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return IsTar(head)
            ? AsFiles(file, TarMembers(file, Decompress(file)))
            : [file with { Name = FileNames.Unpacked(file.Name), Content = Whole(file) }];
    }

    private static bool IsTar(ReadOnlySpan<byte> head) =>
        head.Length >= TarHeaderSize && head[257..].StartsWith("ustar"u8) && head[..257].Contains((byte)0);

    private static bool IsGzip(InputFile file) => file.Content[0] == 0x1F;

    private static Stream Decompress(InputFile file) =>
        IsGzip(file)
            ? new GZipStream(new MemoryStream([.. file.Content, .. PackedEndMark]), CompressionMode.Decompress)
            : new XZStream(new MemoryStream(file.Content));

    private static byte[] Whole(InputFile file)
    {
        // Measured first, so that a file past the limit is refused before any of it is held.
        long length;
        using (var measured = Decompress(file))
            length = Bytes.Skip(measured, file.Place);
        using var stream = Decompress(file);
        var mark = IsGzip(file) ? EndMark : [];
        var content = Bytes.Read(stream, Math.Max(0, length - mark.Length), file.Place);
        return length >= mark.Length && Bytes.Read(stream, mark.Length, file.Place).SequenceEqual(mark)
            ? content
            : throw Damage.Found(Kind, file.Place, "it is cut short");
    }

    private static IEnumerable<(string Path, byte[] Content)> TarMembers(InputFile file, Stream stream)
    {
        using var tar = new TarReader(stream);
        while (tar.GetNextEntry() is { } entry)
        {
            if (
                entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile
            )
                yield return (
                    entry.Name,
                    Bytes.Read(entry.DataStream ?? Stream.Null, entry.Length, $"{file.Place}/{entry.Name}")
                );
            else if (
                entry.EntryType is TarEntryType.HardLink or TarEntryType.SymbolicLink or TarEntryType.SparseFile
                && !FileNames.IsNotData(entry.Name)
            )
                throw new Core.RefusalException(
                    "file.unsupported",
                    "It is a link, not a file.",
                    "Unpack the archive and import the folder.",
                    $"{file.Place}/{entry.Name}"
                );
        }

        // The checksum of the packing comes after the last member.
        Bytes.Skip(stream, file.Place);
    }

    private static IEnumerable<InputFile> AsFiles(
        InputFile archive,
        IEnumerable<(string Path, byte[] Content)> members
    ) =>
        from member in members
        let steps = member.Path.Split('/', '\\').Where(step => step is not ("" or "." or "..")).ToArray()
        where steps.Length > 0 && !steps.Any(FileNames.IsHidden)
        select new InputFile($"{archive.Place}/{string.Join('/', steps)}", steps[^1], member.Content, IsAlone: false)
        {
            Folder = steps.Length > 1 ? steps[^2] : FileNames.Stem(archive.Name),
        };

    private static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
            gzip.Write(content);
        return packed.ToArray();
    }

    /// <summary>What one archive has given so far, through all its levels.</summary>
    private sealed class Tally(string place)
    {
        private long _members;
        private long _bytes;

        public void Count(InputFile member)
        {
            Limit.Members.Check(++_members, place);
            Limit.UnpackedBytes.Check(_bytes += member.Content.Length, place);
        }
    }
}
