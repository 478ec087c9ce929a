using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Numerics;

/// <summary>A = L L' for a symmetric positive definite matrix, of which only the lower triangle is read.</summary>
internal sealed class Cholesky
{
    private const double RoundingTolerance = 1e-14;
    private readonly int? _firstAliased;

    private Cholesky(Matrix lower, int rank, int? firstAliased)
    {
        Lower = lower;
        Rank = rank;
        _firstAliased = firstAliased;
    }

    public Matrix Lower { get; }

    public int Rank { get; }

    public double LogDeterminant => 2 * Vectors.Sum(Array.ConvertAll(Lower.Diagonal(), PortableMath.Log));

    public static Cholesky Of(Matrix matrix)
    {
        var result = Factor(matrix, matrix.Rows, RoundingTolerance);
        if (result._firstAliased is { } column)
            throw new EstimationException(EstimationException.Collinear, "A covariance matrix is singular.", column);

        return result;
    }

    /// <summary>Null unless the matrix is positive definite by more than rounding.</summary>
    public static Cholesky? TryOf(Matrix matrix)
    {
        var result = Factor(matrix, matrix.Rows, RoundingTolerance);
        return result._firstAliased is null ? result : null;
    }

    /// <summary>
    /// For a Gram matrix of any rank. A column that the earlier ones explain is left out: solutions and the inverse are
    /// 0 there.
    /// </summary>
    /// <param name="size">Takes only the first so many rows and columns.</param>
    public static Cholesky OfGram(Matrix gram, int? size = null) => Factor(gram, size ?? gram.Rows, 1e-10);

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
            // Column j is a combination of the later ones. Taken in blocks from the last, their zeros above the
            // diagonal are mostly skipped.
            var column = inverse.Column(j);
            for (var end = size; end > j + 1; end -= 16)
            {
                var first = Math.Max(j + 1, end - 16);
                var padding = (first - size) & 3;
                var start = Math.Max(0, first - padding);
                Vectors.AddCombination(
                    Lower.Column(j)[first..end],
                    inverse.Data.AsSpan(first * size + start),
                    size,
                    column[start..]
                );
            }

            column[j] = -1;
            Vectors.Scale(-1 / Lower[j, j], column[j..]);
            result[j] = Vectors.SumOfSquares(column[j..]);
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cholesky Factor(Matrix matrix, int size, double tolerance)
    {
        Matrix.Require(matrix.Rows == matrix.Columns);
        var lower = new Matrix(size, size);
        var factors = new double[size];
        int? firstAliased = null;
        var rank = size;
        for (var column = 0; column < size; column++)
        {
            var rest = lower.Column(column)[column..];
            matrix.Column(column)[column..size].CopyTo(rest);
            for (var earlier = 0; earlier < column; earlier++)
                factors[earlier] = -lower[column, earlier];

            // Starting a little above the diagonal leaves no rows over for the slow scalar loop.
            var padding = -rest.Length & 3;
            var start = Math.Max(0, column - padding);
            Vectors.AddCombination(
                factors.AsSpan(0, column),
                lower.Data.AsSpan(start),
                lower.Rows,
                lower.Column(column)[start..]
            );
            for (; start < column; start++)
                lower[start, column] = 0;

            if (rest[0] > tolerance * Math.Abs(matrix[column, column]))
            {
                Vectors.Scale(1 / Math.Sqrt(rest[0]), rest);
                continue;
            }

            // An infinite pivot makes every solution 0 in this place.
            firstAliased ??= column;
            rank--;
            rest.Clear();
            rest[0] = double.PositiveInfinity;
        }

        return new Cholesky(lower, rank, firstAliased);
    }
}
