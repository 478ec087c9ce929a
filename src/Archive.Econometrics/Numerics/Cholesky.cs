using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>A = L L' for a symmetric positive definite matrix, of which only the lower triangle is read.</summary>
internal sealed class Cholesky
{
    private const double Rounding = 1e-14;
    private readonly int? _firstAliased;

    private Cholesky(Matrix lower, int? firstAliased) => (Lower, _firstAliased) = (lower, firstAliased);

    public Matrix Lower { get; }

    public double LogDeterminant => 2 * Vectors.Sum(Array.ConvertAll(Lower.Diagonal(), Portable.Log));

    public static Cholesky Of(Matrix matrix)
    {
        var result = Factor(matrix, Rounding);
        return result._firstAliased is { } column ? throw new EstimationException(EstimationException.Collinear, "A covariance matrix is singular.", column) : result;
    }

    /// <summary>Null unless the matrix is positive definite by more than rounding.</summary>
    public static Cholesky? TryOf(Matrix matrix) => Factor(matrix, Rounding) is { _firstAliased: null } result ? result : null;

    /// <summary>For a Gram matrix of any rank. A column that the earlier ones explain is left out: solutions and the inverse are 0 there.</summary>
    public static Cholesky OfGram(Matrix gram) => Factor(gram, 1e-10);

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
    public void SolveLowerInPlace(Span<double> values) => Triangular.SolveLower(Lower, values);

    /// <summary>Replaces b by the solution of L'x = b.</summary>
    public void SolveUpperInPlace(Span<double> values) => Triangular.SolveUpper(Lower, values);

    /// <summary>The diagonal of the inverse: the squared length of each column of the inverse of L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] InverseDiagonal()
    {
        var size = Lower.Rows;
        var inverse = new Matrix(size, size);
        var result = new double[size];
        for (var j = size - 1; j >= 0; j--)
        {
            // Column j is a combination of the later columns, whose zeros above the diagonal are skipped four columns at a time.
            var column = inverse.Column(j);
            column[j] = -1;
            for (var k = j + 1; k < size; k += 4)
                Vectors.AddCombination(Lower.Column(j).Slice(k, Math.Min(4, size - k)), inverse.Data.AsSpan(k * size + k), size, column[k..]);
            Vectors.Scale(-1 / Lower[j, j], column[j..]);
            result[j] = Vectors.SumOfSquares(column[j..]);
        }
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cholesky Factor(Matrix matrix, double tolerance)
    {
        Matrix.Require(matrix.Rows == matrix.Columns);
        var lower = new Matrix(matrix.Rows, matrix.Rows);
        var factors = new double[matrix.Rows];
        int? firstAliased = null;
        for (var column = 0; column < matrix.Rows; column++)
        {
            var rest = lower.Column(column)[column..];
            matrix.Column(column)[column..].CopyTo(rest);
            for (var earlier = 0; earlier < column; earlier++)
                factors[earlier] = -lower[column, earlier];
            Vectors.AddCombination(factors.AsSpan(0, column), lower.Data.AsSpan(column), lower.Rows, rest);
            if (rest[0] > tolerance * Math.Abs(matrix[column, column]))
            {
                Vectors.Scale(1 / Math.Sqrt(rest[0]), rest);
                continue;
            }

            // An infinite pivot makes every solution 0 in this place.
            firstAliased ??= column;
            rest.Clear();
            rest[0] = double.PositiveInfinity;
        }
        return new Cholesky(lower, firstAliased);
    }
}
