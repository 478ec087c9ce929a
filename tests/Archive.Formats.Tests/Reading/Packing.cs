using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Archive.Core;
using Archive.Formats.Writers;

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
            {
                var entry = new UstarTarEntry(TarEntryType.RegularFile, name)
                {
                    DataStream = new MemoryStream(Encoding.UTF8.GetBytes(text)),
                    ModificationTime = DateTimeOffset.UnixEpoch,
                };
                tar.WriteEntry(entry);
            }
        });

    public static byte[] Gzip(byte[] content) =>
        Written(stream =>
        {
            using var gzip = new GZipStream(stream, CompressionLevel.Fastest);
            gzip.Write(content);
        });

    /// <summary>The tables as the archive itself writes them.</summary>
    public static async Task<byte[]> TablesAsync(TableFormat format, params Table[] tables)
    {
        var stream = new MemoryStream();
        await TableWriter.WriteAsync(new Report([.. tables]), format, stream);
        return stream.ToArray();
    }

    private static byte[] Written(Action<Stream> write)
    {
        var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
