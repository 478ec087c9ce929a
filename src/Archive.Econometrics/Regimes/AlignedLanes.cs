using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Archive.Econometrics.Regimes;

/// <summary>Lanes that start on a cache line. In a plain array every other vector would straddle two.</summary>
internal readonly unsafe struct AlignedLanes
{
    private const int CacheLineBytes = 64;

    private readonly byte[] _pinned;
    private readonly int _start;
    private readonly int _length;

    public AlignedLanes(int length)
    {
        _pinned = GC.AllocateArray<byte>(length * sizeof(Lanes) + CacheLineBytes, pinned: true);
        _length = length;
        _start = (int)(-(nint)Unsafe.AsPointer(ref _pinned[0]) & (CacheLineBytes - 1));
    }

    public Span<Lanes> Span => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, Lanes>(ref _pinned[_start]), _length);
}
