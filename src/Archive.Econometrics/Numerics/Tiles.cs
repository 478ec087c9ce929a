using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// The inner loops of <see cref="Products"/>: each adds the product of a few packed strips to a tile of the result that
/// it keeps in registers.
/// </summary>
internal static unsafe class Tiles
{
    public const int Rows = 3 * Width;
    public const int MaxColumns = 2 * Width;

    private const int Width = Operand.StripWidth;

    /// <summary>
    /// Three strips at <paramref name="a"/> times the one or two at <paramref name="b"/> that hold that many columns.
    /// It writes whole strips.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(double* a, double* b, int depth, double* c, int stride, int columns)
    {
        if (columns > Width && Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
        {
            AddEightColumns(a, b, depth, c, stride);
            return;
        }

        for (var column = 0; column < columns; column += Width)
            AddFourColumns(a, b + column * depth, depth, c + (long)column * stride, stride);
    }

    /// <summary>Each accumulator holds four rows of two neighbouring columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddEightColumns(double* a, double* b, int depth, double* c, nint stride)
    {
        var top0 = Load(c + 0 * stride, stride);
        var mid0 = Load(c + 0 * stride + 4, stride);
        var low0 = Load(c + 0 * stride + 8, stride);
        var top1 = Load(c + 2 * stride, stride);
        var mid1 = Load(c + 2 * stride + 4, stride);
        var low1 = Load(c + 2 * stride + 8, stride);
        var top2 = Load(c + 4 * stride, stride);
        var mid2 = Load(c + 4 * stride + 4, stride);
        var low2 = Load(c + 4 * stride + 8, stride);
        var top3 = Load(c + 6 * stride, stride);
        var mid3 = Load(c + 6 * stride + 4, stride);
        var low3 = Load(c + 6 * stride + 8, stride);

        var firstPair = Vector512.Create(0, 0, 0, 0, 1, 1, 1, 1);
        var secondPair = Vector512.Create(2, 2, 2, 2, 3, 3, 3, 3);

        nint strip = depth * Width;
        nint twoStrips = 2 * strip;
        for (var end = b + strip; b < end; a += Width, b += Width)
        {
            var top = Avx512F.BroadcastVector256ToVector512(a);
            var mid = Avx512F.BroadcastVector256ToVector512(a + strip);
            var low = Avx512F.BroadcastVector256ToVector512(a + twoStrips);
            var left = Vector256.Load(b).ToVector512Unsafe();
            var right = Vector256.Load(b + strip).ToVector512Unsafe();

            var factors = Avx512F.PermuteVar8x64(left, firstPair);
            top0 = Avx512F.FusedMultiplyAdd(top, factors, top0);
            mid0 = Avx512F.FusedMultiplyAdd(mid, factors, mid0);
            low0 = Avx512F.FusedMultiplyAdd(low, factors, low0);

            factors = Avx512F.PermuteVar8x64(left, secondPair);
            top1 = Avx512F.FusedMultiplyAdd(top, factors, top1);
            mid1 = Avx512F.FusedMultiplyAdd(mid, factors, mid1);
            low1 = Avx512F.FusedMultiplyAdd(low, factors, low1);

            factors = Avx512F.PermuteVar8x64(right, firstPair);
            top2 = Avx512F.FusedMultiplyAdd(top, factors, top2);
            mid2 = Avx512F.FusedMultiplyAdd(mid, factors, mid2);
            low2 = Avx512F.FusedMultiplyAdd(low, factors, low2);

            factors = Avx512F.PermuteVar8x64(right, secondPair);
            top3 = Avx512F.FusedMultiplyAdd(top, factors, top3);
            mid3 = Avx512F.FusedMultiplyAdd(mid, factors, mid3);
            low3 = Avx512F.FusedMultiplyAdd(low, factors, low3);
        }

        Store(c + 0 * stride, stride, top0, mid0, low0);
        Store(c + 2 * stride, stride, top1, mid1, low1);
        Store(c + 4 * stride, stride, top2, mid2, low2);
        Store(c + 6 * stride, stride, top3, mid3, low3);
    }

    /// <summary>Twelve accumulators, three inputs and one broadcast fill the sixteen vector registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddFourColumns(double* a, double* b, int depth, double* c0, int stride)
    {
        var c1 = c0 + stride;
        var c2 = c1 + stride;
        var c3 = c2 + stride;

        var top0 = Vector256.Load(c0);
        var mid0 = Vector256.Load(c0 + 4);
        var low0 = Vector256.Load(c0 + 8);
        var top1 = Vector256.Load(c1);
        var mid1 = Vector256.Load(c1 + 4);
        var low1 = Vector256.Load(c1 + 8);
        var top2 = Vector256.Load(c2);
        var mid2 = Vector256.Load(c2 + 4);
        var low2 = Vector256.Load(c2 + 8);
        var top3 = Vector256.Load(c3);
        var mid3 = Vector256.Load(c3 + 4);
        var low3 = Vector256.Load(c3 + 8);

        nint strip = depth * Width;
        nint twoStrips = 2 * strip;
        for (var end = b + strip; b < end; a += Width, b += Width)
        {
            var top = Vector256.Load(a);
            var mid = Vector256.Load(a + strip);
            var low = Vector256.Load(a + twoStrips);

            var factor = Vector256.Create(b[0]);
            top0 = Vector256.FusedMultiplyAdd(top, factor, top0);
            mid0 = Vector256.FusedMultiplyAdd(mid, factor, mid0);
            low0 = Vector256.FusedMultiplyAdd(low, factor, low0);

            factor = Vector256.Create(b[1]);
            top1 = Vector256.FusedMultiplyAdd(top, factor, top1);
            mid1 = Vector256.FusedMultiplyAdd(mid, factor, mid1);
            low1 = Vector256.FusedMultiplyAdd(low, factor, low1);

            factor = Vector256.Create(b[2]);
            top2 = Vector256.FusedMultiplyAdd(top, factor, top2);
            mid2 = Vector256.FusedMultiplyAdd(mid, factor, mid2);
            low2 = Vector256.FusedMultiplyAdd(low, factor, low2);

            factor = Vector256.Create(b[3]);
            top3 = Vector256.FusedMultiplyAdd(top, factor, top3);
            mid3 = Vector256.FusedMultiplyAdd(mid, factor, mid3);
            low3 = Vector256.FusedMultiplyAdd(low, factor, low3);
        }

        Store(c0, top0, mid0, low0);
        Store(c1, top1, mid1, low1);
        Store(c2, top2, mid2, low2);
        Store(c3, top3, mid3, low3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* column, Vector256<double> top, Vector256<double> mid, Vector256<double> low)
    {
        top.Store(column);
        mid.Store(column + 4);
        low.Store(column + 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Load(double* column, nint stride) =>
        Vector512.Create(Vector256.Load(column), Vector256.Load(column + stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(
        double* column,
        nint stride,
        Vector512<double> top,
        Vector512<double> mid,
        Vector512<double> low
    )
    {
        Store(column, top.GetLower(), mid.GetLower(), low.GetLower());
        Store(column + stride, top.GetUpper(), mid.GetUpper(), low.GetUpper());
    }
}
