using System.Buffers.Binary;
using System.Text;
using NodaTime;

namespace Archive.Core;

/// <summary>
/// Reads what <see cref="CanonicalWriter"/> wrote. Damaged bytes give an <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class CanonicalReader(ReadOnlyMemory<byte> bytes)
{
    private static readonly long LastMicrosecond = Instant.MaxValue.ToMicroseconds();
    private static readonly long FirstMicrosecond = Instant.FromUtc(1, 1, 1, 0, 0).ToMicroseconds();

    private int _at;

    public int Remaining => bytes.Length - _at;

    public static ulong Unsigned(ReadOnlySpan<byte> span, ref int at)
    {
        ulong value = 0;
        for (var shift = 0; shift < 64 && at < span.Length; shift += 7)
        {
            var next = span[at++];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        throw new InvalidDataException("A number is cut short.");
    }

    public long LongCount()
    {
        var value = Unsigned(bytes.Span, ref _at);
        return value <= long.MaxValue ? (long)value : throw new InvalidDataException("A count is too large.");
    }

    public int Count()
    {
        var value = LongCount();
        return value <= int.MaxValue ? (int)value : throw new InvalidDataException("A count is too large.");
    }

    public long Integer()
    {
        var value = Unsigned(bytes.Span, ref _at);
        return (long)(value >> 1) ^ -(long)(value & 1);
    }

    public bool Flag() => Code(1) == 1;

    /// <summary>A code from 0 to <paramref name="highest"/>.</summary>
    public int Code(int highest)
    {
        var code = Count();
        return code <= highest ? code : throw new InvalidDataException($"Code {code} is unknown.");
    }

    public double Number() => BinaryPrimitives.ReadDoubleLittleEndian(Raw(8).Span);

    public string Text() => Encoding.UTF8.GetString(Bytes().Span);

    public ReadOnlyMemory<byte> Bytes() => Raw(Count());

    public Instant Time()
    {
        var microseconds = Integer();
        if (microseconds < FirstMicrosecond || microseconds > LastMicrosecond)
            throw new InvalidDataException("A time is out of range.");

        return Instants.FromMicroseconds(microseconds);
    }

    public TimePeriod Period() => new((Frequency)Code((int)Frequency.Annual), Count());

    public Digest Hash() => Digest.FromBytes(Raw(Digest.Size).Span);

    public T[] List<T>(Func<T> read)
    {
        var count = Count();
        if (count > Remaining)
            throw new InvalidDataException("A list is cut short.");

        var items = new T[count];
        for (var i = 0; i < count; i++)
            items[i] = read();

        return items;
    }

    /// <summary>Null where the flag before it says that there is none.</summary>
    public string? OptionalText() => Flag() ? Text() : null;

    public ReadOnlyMemory<byte> Raw(int length)
    {
        if (length > Remaining)
            throw new InvalidDataException("The bytes are cut short.");

        _at += length;
        return bytes.Slice(_at - length, length);
    }
}
