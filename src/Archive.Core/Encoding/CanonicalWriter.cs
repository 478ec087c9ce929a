using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using NodaTime;

namespace Archive.Core;

/// <summary>Writes the bytes that are stored and hashed. docs/stored-format.md describes them.</summary>
internal sealed class CanonicalWriter
{
    private const long CanonicalNaN = 0x7FF8_0000_0000_0000;

    private readonly ArrayBufferWriter<byte> _buffer = new();

    public ReadOnlySpan<byte> Written => _buffer.WrittenSpan;

    /// <summary>A count or a code: LEB128.</summary>
    public CanonicalWriter Count(long value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        return Unsigned((ulong)value);
    }

    /// <summary>A number of either sign: zigzag, then LEB128.</summary>
    public CanonicalWriter Integer(long value) => Unsigned((ulong)((value << 1) ^ (value >> 63)));

    public CanonicalWriter Flag(bool value) => Count(value ? 1 : 0);

    /// <summary>
    /// A double's bits. Every NaN is written as one, since processors differ in the NaN that they produce.
    /// </summary>
    public CanonicalWriter Number(double value)
    {
        var bits = double.IsNaN(value) ? CanonicalNaN : BitConverter.DoubleToInt64Bits(value);
        BinaryPrimitives.WriteInt64LittleEndian(_buffer.GetSpan(sizeof(long)), bits);
        _buffer.Advance(sizeof(long));
        return this;
    }

    /// <summary>
    /// Cells as they are, with no count. .NET runs on little-endian processors only, mainframes aside.
    /// </summary>
    public CanonicalWriter Cells(ReadOnlySpan<double> cells) => Raw(MemoryMarshal.AsBytes(cells));

    public CanonicalWriter Text(string value) => Bytes(Encoding.UTF8.GetBytes(value));

    public CanonicalWriter Bytes(ReadOnlySpan<byte> value) => Count(value.Length).Raw(value);

    public CanonicalWriter Time(Instant value) => Integer(value.ToMicroseconds());

    public CanonicalWriter Period(TimePeriod value) => Count((int)value.Frequency).Count(value.Index);

    public CanonicalWriter Hash(Digest value) => Raw(value.ToBytes());

    public CanonicalWriter List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Count(items.Count);
        foreach (var item in items)
            write(item);
        return this;
    }

    public CanonicalWriter Raw(ReadOnlySpan<byte> bytes)
    {
        _buffer.Write(bytes);
        return this;
    }

    public byte[] ToArray() => Written.ToArray();

    public Digest ToDigest() => Digest.Of(Written);

    private CanonicalWriter Unsigned(ulong value)
    {
        var span = _buffer.GetSpan(10);
        var length = 0;
        for (; value >= 0x80; value >>= 7)
            span[length++] = (byte)(value | 0x80);
        span[length++] = (byte)value;
        _buffer.Advance(length);
        return this;
    }
}
