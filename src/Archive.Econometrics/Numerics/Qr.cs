namespace Archive.Econometrics.Numerics;

/// <summary>
/// Least squares by Householder reflections. Columns keep their order; one that the earlier ones explain is aliased, as
/// in R's lm, and gets the coefficient 0.
/// </summary>
internal sealed class Qr
{
    // Column k holds column k of R above its diagonal, and from the diagonal down a reflector of squared length 2.
    private readonly Matrix _factors;
    private readonly List<double> _diagonal = [];
    private readonly List<int> _kept = [];
    private readonly List<int> _aliased = [];

    private Qr(Matrix matrix, double tolerance)
    {
        _factors = new Matrix(matrix.Rows, matrix.Columns);
        for (var column = 0; column < matrix.Columns; column++)
        {
            var work = _factors.Column(Rank);
            matrix.Column(column).CopyTo(work);
            ApplyTranspose(work);
            if (Vectors.Norm(work[Rank..]) <= tolerance * Vectors.Norm(matrix.Column(column)))
            {
                _aliased.Add(column);
                continue;
            }

            _diagonal.Add(Householder.Build(work[Rank..]));
            _kept.Add(column);
        }
    }

    public int Rank => _kept.Count;

    public IReadOnlyList<int> Kept => _kept;

    public IReadOnlyList<int> Aliased => _aliased;

    /// <summary>
    /// A column is aliased when less than <paramref name="tolerance"/> of its length is left after the earlier ones.
    /// </summary>
    public static Qr Of(Matrix matrix, double tolerance = 1e-9) => new(matrix, tolerance);

    public double[] Solve(ReadOnlySpan<double> target)
    {
        var work = target.ToArray();
        ApplyTranspose(work);
        return BackSubstitute(work);
    }

    public Matrix Solve(Matrix targets)
    {
        var result = new Matrix(_factors.Columns, targets.Columns);
        for (var column = 0; column < targets.Columns; column++)
            Solve(targets.Column(column)).CopyTo(result.Column(column));

        return result;
    }

    public double[] Residuals(ReadOnlySpan<double> target)
    {
        var work = target.ToArray();
        ApplyTranspose(work);
        Array.Clear(work, 0, Rank);
        Apply(work);
        return work;
    }

    public Matrix Residuals(Matrix targets)
    {
        var result = new Matrix(targets.Rows, targets.Columns);
        for (var column = 0; column < targets.Columns; column++)
            Residuals(targets.Column(column)).CopyTo(result.Column(column));

        return result;
    }

    /// <summary>Orthonormal columns, one for each kept column.</summary>
    public Matrix Q()
    {
        var result = new Matrix(_factors.Rows, Rank);
        for (var column = 0; column < Rank; column++)
        {
            result[column, column] = 1;
            Apply(result.Column(column));
        }

        return result;
    }

    /// <summary>The upper triangle for the kept columns.</summary>
    public Matrix R()
    {
        var result = new Matrix(Rank, Rank);
        for (var column = 0; column < Rank; column++)
        {
            _factors.Column(column)[..column].CopyTo(result.Column(column));
            result[column, column] = _diagonal[column];
        }

        return result;
    }

    /// <summary>The inverse of X'X, with zeros in the rows and columns of aliased columns.</summary>
    public Matrix InverseGram()
    {
        var identity = Matrix.Identity(Rank);
        var inverse = new Matrix(_factors.Columns, Rank);
        for (var column = 0; column < Rank; column++)
            BackSubstitute(identity.Column(column)).CopyTo(inverse.Column(column));

        return inverse.RowGram();
    }

    /// <summary>
    /// Replaces y by Q'y. The squares from entry k on add up to the residual sum of squares on the first k kept
    /// columns.
    /// </summary>
    public void ApplyTranspose(Span<double> values)
    {
        for (var k = 0; k < Rank; k++)
            Householder.Reflect(_factors.Column(k)[k..], values[k..]);
    }

    private void Apply(Span<double> values)
    {
        for (var k = Rank - 1; k >= 0; k--)
            Householder.Reflect(_factors.Column(k)[k..], values[k..]);
    }

    private double[] BackSubstitute(Span<double> work)
    {
        var result = new double[_factors.Columns];
        for (var k = Rank - 1; k >= 0; k--)
        {
            var coefficient = work[k] / _diagonal[k];
            result[_kept[k]] = coefficient;
            Vectors.Axpy(-coefficient, _factors.Column(k)[..k], work[..k]);
        }

        return result;
    }
}
