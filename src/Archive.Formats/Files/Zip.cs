using System.IO.Compression;
using Archive.Core;

namespace Archive.Formats.Files;

/// <summary>Zip files, which are either archives or workbooks.</summary>
internal static class Zip
{
    private const string Kind = "a zip file";

    private static readonly uint[] CrcTable = BuildCrcTable();

    public static bool Starts(ReadOnlySpan<byte> content) =>
        content is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>True for a workbook, whose parts together must keep to the limit on one file.</summary>
    public static bool IsWorkbook(InputFile file) => Damage.Guard(Kind, file.Place, () => HasWorkbookParts(file));

    public static IEnumerable<(string Path, byte[] Content)> Members(InputFile file)
    {
        using var zip = new ZipArchive(new MemoryStream(file.Content));
        ReadLimit.Members.Check(zip.Entries.Count, file.Place);
        ReadLimit.UnpackedBytes.Check(zip.Entries.Sum(entry => entry.Length), file.Place);

        var files = zip.Entries.Where(entry => entry.Name.Length > 0);
        foreach (var entry in files.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
            yield return (entry.FullName, ReadEntry(entry, $"{file.Place}/{entry.FullName}"));
    }

    private static bool HasWorkbookParts(InputFile file)
    {
        using var zip = new ZipArchive(new MemoryStream(file.Content));
        if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
            throw new RefusalException(
                "file.unsupported",
                "It is an OpenDocument file.",
                "Save it as xlsx or CSV.",
                file.Place
            );

        if (!zip.Entries.Any(IsWorkbookPart))
            return false;

        ReadLimit.FileBytes.Check(zip.Entries.Sum(entry => entry.Length), file.Place);
        return true;
    }

    private static bool IsWorkbookPart(ZipArchiveEntry entry) =>
        entry.FullName.Replace('\\', '/').StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase);

    private static byte[] ReadEntry(ZipArchiveEntry entry, string place)
    {
        if (entry.IsEncrypted)
            throw new RefusalException("file.unsupported", "It is locked with a password.", "Unpack it first.", place);

        using var stream = entry.Open();
        var content = Bytes.Read(stream, entry.Length, place);

        // ZipArchive does not check it, and a damaged digit would pass for a revision.
        if (Crc32(content) != entry.Crc32)
            throw Damage.Found(Kind, place, "its checksum is wrong");

        return content;
    }

    private static uint Crc32(byte[] content)
    {
        var crc = uint.MaxValue;
        var table = CrcTable;
        foreach (var octet in content)
            crc = table[(byte)crc ^ octet] ^ (crc >> 8);

        return ~crc;
    }

    private static uint[] BuildCrcTable()
    {
        const uint Polynomial = 0xEDB88320;
        var table = new uint[256];
        for (var octet = 0u; octet < table.Length; octet++)
        {
            var crc = octet;
            for (var bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);

            table[octet] = crc;
        }

        return table;
    }
}
