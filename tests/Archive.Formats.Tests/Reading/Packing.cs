using System.Formats.Tar;
using System.IO.Compression;
using System.Text;

namespace Archive.Formats.Tests.Reading;

/// <summary>Packs test files.</summary>
internal static class Packing
{
    public static byte[] Zip(params (string Name, string Text)[] members) =>
        Written(stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create);
            foreach (var (name, text) in members)
            {
                using var member = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                member.Write(Encoding.UTF8.GetBytes(text));
            }
        });

    public static byte[] Tar(params (string Name, string Text)[] members) =>
        Written(stream =>
        {
            using var tar = new TarWriter(stream);
            foreach (var (name, text) in members)
                tar.WriteEntry(
                    new UstarTarEntry(TarEntryType.RegularFile, name)
                    {
                        DataStream = new MemoryStream(Encoding.UTF8.GetBytes(text)),
                        ModificationTime = DateTimeOffset.UnixEpoch,
                    }
                );
        });

    public static byte[] Gzip(byte[] content) =>
        Written(stream =>
        {
            using var gzip = new GZipStream(stream, CompressionLevel.Fastest);
            gzip.Write(content);
        });

    private static byte[] Written(Action<Stream> write)
    {
        var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
