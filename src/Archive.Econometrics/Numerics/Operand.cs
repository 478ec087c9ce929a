using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Archive.Econometrics.Numerics;

/// <summary>
/// One side of a product: <paramref name="Count"/> vectors of length <paramref name="Depth"/>, wherever they are
/// stored.
/// </summary>
internal abstract unsafe record Operand(int Count, int Depth)
{
    public const int StripWidth = 4;

    public static Operand RowsOf(Matrix matrix) =>
        new Strided(matrix.Data, matrix.Rows, matrix.Columns, VectorStep: 1, EntryStep: matrix.Rows);

    public static Operand ColumnsOf(Matrix matrix) =>
        new Strided(matrix.Data, matrix.Columns, matrix.Rows, VectorStep: matrix.Rows, EntryStep: 1);

    /// <summary>Of each vector, the entries at the rising <paramref name="places"/>, each times its factor.</summary>
    public static Operand Picked(ArraySegment<double>[] vectors, int[] places, double[] factors)
    {
        Matrix.Require(places.Length == factors.Length);
        Matrix.Require(places.Length == 0 || Array.TrueForAll(vectors, vector => vector.Count > places[^1]));
        return new Gathered(vectors, places, factors);
    }

    /// <summary>
    /// Copies a stretch of every vector into strips, in which four vectors' entries alternate. The last strip is filled
    /// up with its last vector.
    /// </summary>
    public void Pack(int from, int depth, double* target)
    {
        var last = Count - 1;
        for (var first = 0; first < Count; first += StripWidth)
        {
            var second = Math.Min(first + 1, last);
            var third = Math.Min(first + 2, last);
            var fourth = Math.Min(first + 3, last);
            PackStrip(first, second, third, fourth, from, depth, target);
            target += StripWidth * depth;
        }
    }

    protected abstract void PackStrip(
        int first,
        int second,
        int third,
        int fourth,
        int from,
        int depth,
        double* target
    );

    private sealed record Strided(double[] Data, int Count, int Depth, nint VectorStep, nint EntryStep)
        : Operand(Count, Depth)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void PackStrip(
            int first,
            int second,
            int third,
            int fourth,
            int from,
            int depth,
            double* target
        )
        {
            fixed (double* data = Data)
            {
                var a = data + first * VectorStep;
                var b = data + second * VectorStep;
                var c = data + third * VectorStep;
                var d = data + fourth * VectorStep;
                var step = EntryStep;
                var end = (from + depth) * step;
                for (var at = from * step; at < end; at += step)
                {
                    Vector256.Create(a[at], b[at], c[at], d[at]).Store(target);
                    target += StripWidth;
                }
            }
        }
    }

    private sealed record Gathered(ArraySegment<double>[] Sources, int[] Places, double[] Factors)
        : Operand(Sources.Length, Places.Length)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void PackStrip(
            int first,
            int second,
            int third,
            int fourth,
            int from,
            int depth,
            double* target
        )
        {
            fixed (
                double* a = Sources[first].AsSpan(),
                    b = Sources[second].AsSpan(),
                    c = Sources[third].AsSpan(),
                    d = Sources[fourth].AsSpan(),
                    factors = Factors
            )
            {
                var factor = factors + from;
                foreach (nint at in Places.AsSpan(from, depth))
                {
                    var entries = Vector256.Create(a[at], b[at], c[at], d[at]);
                    (entries * factor[0]).Store(target);
                    factor++;
                    target += StripWidth;
                }
            }
        }
    }
}
