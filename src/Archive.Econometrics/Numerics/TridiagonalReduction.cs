using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Archive.Econometrics.Numerics;

/// <summary>A = Q T Q' with T tridiagonal, by Householder reflections on the lower triangle.</summary>
internal sealed class TridiagonalReduction
{
    private readonly Matrix _reflectors;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TridiagonalReduction(Matrix matrix)
    {
        var size = matrix.Rows;
        _reflectors = matrix.Copy();
        OffDiagonal = new double[size];

        // Each reflection subtracts v w' + w v'. That is put off until the next one reads the matrix, which halves the
        // passes over memory.
        Span<double> v = new double[size];
        Span<double> w = new double[size];
        Span<double> nextW = new double[size];
        for (var k = 0; k < size; k++)
        {
            var nextV = _reflectors.Column(k);
            Vectors.Axpy(-v[k], w[k..], nextV[k..]);
            Vectors.Axpy(-w[k], v[k..], nextV[k..]);

            var below = (k + 1)..;
            if (k + 1 < size)
                OffDiagonal[k] = Householder.Build(nextV[below]);

            nextW.Clear();
            UpdateAndMultiply(k + 1, v, w, nextV, nextW);
            Vectors.Axpy(-Vectors.Dot(nextV[below], nextW[below]) / 2, nextV[below], nextW[below]);
            nextV.CopyTo(v);
            nextW.CopyTo(w);
        }

        Diagonal = _reflectors.Diagonal();
    }

    public double[] Diagonal { get; }

    /// <summary>Entry k joins rows k and k + 1; the last is 0.</summary>
    public double[] OffDiagonal { get; }

    /// <summary>Replaces x by Q'x.</summary>
    public void Reduce(Span<double> vector)
    {
        for (var k = 0; k < vector.Length - 1; k++)
            Householder.Reflect(_reflectors.Column(k)[(k + 1)..], vector[(k + 1)..]);
    }

    /// <summary>Replaces x by Q x, which turns an eigenvector of T into one of A.</summary>
    public void Restore(Span<double> vector)
    {
        for (var k = vector.Length - 2; k >= 0; k--)
            Householder.Reflect(_reflectors.Column(k)[(k + 1)..], vector[(k + 1)..]);
    }

    /// <summary>Solves (T + shift I) x = right, which must be positive definite.</summary>
    public double[] SolveShifted(double shift, ReadOnlySpan<double> right)
    {
        double[] result = [.. right];
        var pivots = Array.ConvertAll(Diagonal, value => value + shift);
        for (var k = 1; k < result.Length; k++)
        {
            var multiplier = OffDiagonal[k - 1] / pivots[k - 1];
            pivots[k] -= multiplier * OffDiagonal[k - 1];
            result[k] -= multiplier * result[k - 1];
        }

        var after = 0.0;
        for (var k = result.Length - 1; k >= 0; k--)
        {
            result[k] = (result[k] - OffDiagonal[k] * after) / pivots[k];
            after = result[k];
        }

        return result;
    }

    /// <summary>
    /// On the block from <paramref name="first"/> on, subtracts v w' + w v' and adds the result times x to the product.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void UpdateAndMultiply(
        int first,
        Span<double> vSpan,
        Span<double> wSpan,
        Span<double> xSpan,
        Span<double> productSpan
    )
    {
        nint size = _reflectors.Rows;
        fixed (
            double* data = _reflectors.Data,
                v = vSpan,
                w = wSpan,
                x = xSpan,
                product = productSpan
        )
            for (nint j = first; j < size; j++)
            {
                var a = data + j * size;
                a[j] -= 2 * v[j] * w[j];
                var sum = a[j] * x[j];

                // Single rows come first, so that the rest divide into whole vectors.
                var i = j + 1;
                for (; (size - i) % 4 != 0; i++)
                {
                    a[i] -= v[j] * w[i] + w[j] * v[i];
                    sum += a[i] * x[i];
                    product[i] += a[i] * x[j];
                }

                var vj = Vector256.Create(-v[j]);
                var wj = Vector256.Create(-w[j]);
                var xj = Vector256.Create(x[j]);
                Vector256<double> sums = default;
                for (; i < size; i += 4)
                {
                    var halfUpdated = Vector256.FusedMultiplyAdd(wj, Vector256.Load(v + i), Vector256.Load(a + i));
                    var entries = Vector256.FusedMultiplyAdd(vj, Vector256.Load(w + i), halfUpdated);
                    entries.Store(a + i);
                    sums += entries * Vector256.Load(x + i);
                    Vector256.FusedMultiplyAdd(entries, xj, Vector256.Load(product + i)).Store(product + i);
                }

                product[j] += sum + Vectors.Total(sums);
            }
    }
}
