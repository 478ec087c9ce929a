using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Archive.Core;

/// <summary>A SHA-256 hash. Default: all zeros, which stands before the ledger's first entry.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Digest
{
    public const int Size = 32;

    private readonly UInt128 _first;
    private readonly UInt128 _second;

    private Digest(ReadOnlySpan<byte> bytes)
    {
        _first = MemoryMarshal.Read<UInt128>(bytes);
        _second = MemoryMarshal.Read<UInt128>(bytes[16..]);
    }

    /// <summary>Hashes the content.</summary>
    public static Digest Of(ReadOnlySpan<byte> content) => new(SHA256.HashData(content));

    /// <summary>Wraps a hash that was computed elsewhere.</summary>
    public static Digest FromBytes(ReadOnlySpan<byte> hash) =>
        hash.Length == Size
            ? new(hash)
            : throw new InvalidDataException($"A hash has {Size} bytes, not {hash.Length}.");

    public byte[] ToBytes() => MemoryMarshal.AsBytes<UInt128>([_first, _second]).ToArray();

    public override string ToString() => Convert.ToHexStringLower(ToBytes());
}
