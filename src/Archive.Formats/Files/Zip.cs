using System.IO.Compression;

namespace Archive.Formats.Files;

/// <summary>Zip files, which are either archives or workbooks.</summary>
internal static class Zip
{
    private const string Kind = "a zip file";

    private static readonly uint[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(entry =>
                Enumerable.Range(0, 8).Aggregate((uint)entry, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320))
            ),
    ];

    public static bool Starts(ReadOnlySpan<byte> content) =>
        content is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>True for a workbook, whose parts together must keep to the limit on one file.</summary>
    public static bool IsWorkbook(InputFile file) => Damage.Guard(Kind, file.Place, () =>
        {
            using var zip = new ZipArchive(new MemoryStream(file.Content));
            if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
                throw new Core.RefusalException(
                    "file.unsupported",
                    "It is an OpenDocument file.",
                    "Save it as xlsx or CSV.",
                    file.Place
                );
            var isWorkbook = zip.Entries.Any(entry =>
                entry.FullName.Replace('\\', '/').StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)
            );
            if (isWorkbook)
                Limit.FileBytes.Check(zip.Entries.Sum(entry => entry.Length), file.Place);
            return isWorkbook;
        });

    public static IEnumerable<(string Path, byte[] Content)> Members(InputFile file)
    {
        using var zip = new ZipArchive(new MemoryStream(file.Content));
        Limit.Members.Check(zip.Entries.Count, file.Place);
        Limit.UnpackedBytes.Check(zip.Entries.Sum(entry => entry.Length), file.Place);
        foreach (
            var entry in zip
                .Entries.Where(entry => entry.Name.Length > 0)
                .OrderBy(entry => entry.FullName, StringComparer.Ordinal)
        )
        {
            var place = $"{file.Place}/{entry.FullName}";
            if (entry.IsEncrypted)
                throw new Core.RefusalException(
                    "file.unsupported",
                    "It is locked with a password.",
                    "Unpack it first.",
                    place
                );
            using var stream = entry.Open();
            var content = Bytes.Read(stream, entry.Length, place);
            yield return Crc(content) == entry.Crc32
                ? (entry.FullName, content)
                : throw Damage.Found(Kind, place, "its checksum is wrong");
        }
    }

    // ZipArchive does not check it, and a damaged digit would pass for a revision.
    private static uint Crc(byte[] content)
    {
        var crc = uint.MaxValue;
        var table = CrcTable;
        foreach (var octet in content)
            crc = table[(byte)crc ^ octet] ^ (crc >> 8);
        return ~crc;
    }
}
