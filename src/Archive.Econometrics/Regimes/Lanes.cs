using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Archive.Econometrics.Regimes;

/// <summary>
/// One quantity in sixteen bootstrap draws at once. Lanes never mix, so a draw's bits do not depend on its neighbours.
/// </summary>
internal readonly struct Lanes(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
{
    public const int Count = 16;

    private readonly Vector256<double> _a = a;
    private readonly Vector256<double> _b = b;
    private readonly Vector256<double> _c = c;
    private readonly Vector256<double> _d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator *(in Lanes x, in Lanes y) => new(x._a * y._a, x._b * y._b, x._c * y._c, x._d * y._d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator +(in Lanes x, in Lanes y) => new(x._a + y._a, x._b + y._b, x._c + y._c, x._d + y._d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator -(in Lanes x, in Lanes y) => new(x._a - y._a, x._b - y._b, x._c - y._c, x._d - y._d);

    public static Span<double> Cells(Lanes[] values) => MemoryMarshal.Cast<Lanes, double>(values.AsSpan());

    /// <summary>This plus a multiple of <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Plus(double factor, in Lanes x)
    {
        var f = Vector256.Create(factor);
        return new(
            Vector256.FusedMultiplyAdd(f, x._a, _a),
            Vector256.FusedMultiplyAdd(f, x._b, _b),
            Vector256.FusedMultiplyAdd(f, x._c, _c),
            Vector256.FusedMultiplyAdd(f, x._d, _d)
        );
    }

    /// <summary>
    /// Adds a matrix, given row after row, times <paramref name="source"/> to <paramref name="target"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(ReadOnlySpan<double> matrix, ReadOnlySpan<Lanes> source, Span<Lanes> target)
    {
        for (var row = 0; row < target.Length; row++)
        {
            var weights = matrix.Slice(row * source.Length, source.Length);
            ref var sum = ref target[row];
            var a = sum._a;
            var b = sum._b;
            var c = sum._c;
            var d = sum._d;
            for (var column = 0; column < source.Length; column++)
            {
                ref readonly var x = ref source[column];
                var weight = Vector256.Create(weights[column]);
                a = Vector256.FusedMultiplyAdd(weight, x._a, a);
                b = Vector256.FusedMultiplyAdd(weight, x._b, b);
                c = Vector256.FusedMultiplyAdd(weight, x._c, c);
                d = Vector256.FusedMultiplyAdd(weight, x._d, d);
            }

            sum = new(a, b, c, d);
        }
    }

    /// <summary>The reciprocal, or 0 in lanes that do not exceed <paramref name="floor"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes ReciprocalAbove(double floor) =>
        new(Reciprocal(_a, floor), Reciprocal(_b, floor), Reciprocal(_c, floor), Reciprocal(_d, floor));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Reciprocal(Vector256<double> x, double floor) =>
        (Vector256<double>.One / x) & Vector256.GreaterThan(x, Vector256.Create(floor));
}
