namespace Archive.Econometrics.Numerics;

/// <summary>A = Q T Q' with T tridiagonal, by Householder reflections on the lower triangle.</summary>
internal sealed class TridiagonalReduction
{
    private readonly Matrix _reflectors;

    public TridiagonalReduction(Matrix matrix)
    {
        var size = matrix.Rows;
        _reflectors = matrix.Copy();
        OffDiagonal = new double[size];
        var scratch = new double[size];
        for (var k = 0; k < size - 1; k++)
        {
            var v = _reflectors.Column(k)[(k + 1)..];
            OffDiagonal[k] = Householder.Build(v);
            var w = scratch.AsSpan(0, v.Length);
            w.Clear();
            for (var j = 0; j < v.Length; j++)
            {
                var column = _reflectors.Column(k + 1 + j)[(k + 1 + j)..];
                w[j] += Vectors.Dot(column, v[j..]);
                Vectors.Axpy(v[j], column[1..], w[(j + 1)..]);
            }
            Vectors.Axpy(-Vectors.Dot(v, w) / 2, v, w);
            for (var j = 0; j < v.Length; j++)
            {
                var column = _reflectors.Column(k + 1 + j)[(k + 1 + j)..];
                Vectors.Axpy(-v[j], w[j..], column);
                Vectors.Axpy(-w[j], v[j..], column);
            }
        }
        Diagonal = _reflectors.Diagonal();
    }

    public double[] Diagonal { get; }

    /// <summary>Entry k joins rows k and k + 1; the last is 0.</summary>
    public double[] OffDiagonal { get; }

    /// <summary>Turns an eigenvector of T into one of A.</summary>
    public void Restore(Span<double> vector)
    {
        for (var k = vector.Length - 2; k >= 0; k--)
            Householder.Reflect(_reflectors.Column(k)[(k + 1)..], vector[(k + 1)..]);
    }
}
