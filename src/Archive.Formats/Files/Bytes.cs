namespace Archive.Formats.Files;

/// <summary>Reads streams within the limit on a file's size.</summary>
internal static class Bytes
{
    /// <param name="length">The length that the source declares; null for a pipe, which is read to its end.</param>
    public static byte[] Read(Stream stream, long? length, string place)
    {
        if (length is not { } declared)
        {
            using var copy = new MemoryStream();
            Copy(stream, copy, place);
            return copy.ToArray();
        }

        ReadLimit.FileBytes.Check(declared, place);
        var content = GC.AllocateUninitializedArray<byte>((int)declared);
        stream.ReadExactly(content);
        return content;
    }

    /// <summary>Reads to the end, keeps nothing, and gives the length.</summary>
    public static long Skip(Stream stream, string place) => Copy(stream, Stream.Null, place);

    private static long Copy(Stream from, Stream to, string place)
    {
        var chunk = new byte[1 << 16];
        var total = 0L;
        while (true)
        {
            var count = from.Read(chunk, 0, chunk.Length);
            if (count <= 0)
                return total;

            total += count;
            ReadLimit.FileBytes.Check(total, place);
            to.Write(chunk, 0, count);
        }
    }
}
