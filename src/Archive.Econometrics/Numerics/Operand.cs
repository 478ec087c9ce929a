using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Archive.Econometrics.Numerics;

/// <summary>One side of a product: <paramref name="Count"/> vectors of length <paramref name="Depth"/>, wherever they are stored.</summary>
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
        Matrix.Require(
            places.Length == factors.Length
                && (places.Length == 0 || Array.TrueForAll(vectors, vector => vector.Count > places[^1]))
        );
        return new Gathered(vectors, places, factors);
    }

    /// <summary>
    /// Copies a stretch of every vector into strips, in which four vectors' entries alternate. The last strip is filled up with its last vector.
    /// </summary>
    public void Pack(int from, int depth, double* target)
    {
        for (var first = 0; first < Count; first += StripWidth, target += StripWidth * depth)
            PackStrip(
                first,
                Math.Min(first + 1, Count - 1),
                Math.Min(first + 2, Count - 1),
                Math.Min(first + 3, Count - 1),
                from,
                depth,
                target
            );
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
                double* a = data + first * VectorStep,
                    b = data + second * VectorStep,
                    c = data + third * VectorStep,
                    d = data + fourth * VectorStep;
                for (
                    nint step = EntryStep, at = from * step, end = (from + depth) * step;
                    at < end;
                    at += step, target += StripWidth
                )
                    Vector256.Create(a[at], b[at], c[at], d[at]).Store(target);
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
                    (Vector256.Create(a[at], b[at], c[at], d[at]) * *factor++).Store(target);
                    target += StripWidth;
                }
            }
        }
    }
}
