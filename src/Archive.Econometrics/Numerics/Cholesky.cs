namespace Archive.Econometrics.Numerics;

/// <summary>A = L L' for a symmetric positive definite matrix, of which only the lower triangle is read.</summary>
internal sealed class Cholesky
{
    private Cholesky(Matrix lower) => Lower = lower;

    public Matrix Lower { get; }

    public double LogDeterminant => 2 * Vectors.Sum(Array.ConvertAll(Lower.Diagonal(), Portable.Log));

    public static Cholesky Of(Matrix matrix) =>
        Factor(matrix, out var column) ?? throw new EstimationException(EstimationException.Collinear, "A covariance matrix is singular.", column);

    /// <summary>Null unless the matrix is positive definite by more than rounding.</summary>
    public static Cholesky? TryOf(Matrix matrix) => Factor(matrix, out _);

    public double[] Solve(ReadOnlySpan<double> right)
    {
        var result = right.ToArray();
        SolveLowerInPlace(result);
        SolveUpperInPlace(result);
        return result;
    }

    public Matrix Solve(Matrix right)
    {
        var result = right.Copy();
        for (var column = 0; column < result.Columns; column++)
        {
            SolveLowerInPlace(result.Column(column));
            SolveUpperInPlace(result.Column(column));
        }
        return result;
    }

    /// <summary>The inverse of L times <paramref name="right"/>.</summary>
    public Matrix SolveLower(Matrix right)
    {
        var result = right.Copy();
        for (var column = 0; column < result.Columns; column++)
            SolveLowerInPlace(result.Column(column));
        return result;
    }

    public Matrix Inverse() => SolveLower(Matrix.Identity(Lower.Rows)).Gram();

    /// <summary>Replaces b by the solution of L x = b.</summary>
    public void SolveLowerInPlace(Span<double> values)
    {
        for (var j = 0; j < Lower.Rows; j++)
            Vectors.Axpy(-(values[j] /= Lower[j, j]), Lower.Column(j)[(j + 1)..], values[(j + 1)..]);
    }

    /// <summary>Replaces b by the solution of L'x = b.</summary>
    public void SolveUpperInPlace(Span<double> values)
    {
        for (var j = Lower.Rows - 1; j >= 0; j--)
            values[j] = (values[j] - Vectors.Dot(Lower.Column(j)[(j + 1)..], values[(j + 1)..])) / Lower[j, j];
    }

    private static Cholesky? Factor(Matrix matrix, out int column)
    {
        Matrix.Require(matrix.Rows == matrix.Columns);
        var lower = new Matrix(matrix.Rows, matrix.Rows);
        for (column = 0; column < matrix.Rows; column++)
        {
            var rest = lower.Column(column)[column..];
            matrix.Column(column)[column..].CopyTo(rest);
            for (var earlier = 0; earlier < column; earlier++)
                Vectors.Axpy(-lower[column, earlier], lower.Column(earlier)[column..], rest);
            if (!(rest[0] > 1e-14 * Math.Abs(matrix[column, column])))
                return null;
            Vectors.Scale(1 / Math.Sqrt(rest[0]), rest);
        }
        return new Cholesky(lower);
    }
}
