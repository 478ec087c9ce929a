namespace Archive.Econometrics.Numerics;

/// <summary>
/// Eigenvalues of a symmetric matrix, largest first, with unit eigenvectors in columns. Each vector's largest entry is
/// positive.
/// </summary>
internal sealed record SymmetricEigen(double[] Values, Matrix Vectors)
{
    /// <summary>Reads the lower triangle only.</summary>
    public static SymmetricEigen Of(Matrix matrix) => Leading(matrix, matrix.Rows);

    /// <summary>The <paramref name="count"/> largest eigenvalues and their vectors.</summary>
    public static SymmetricEigen Leading(Matrix matrix, int count)
    {
        Matrix.Require(matrix.Rows == matrix.Columns && count <= matrix.Rows);
        var reduction = new TridiagonalReduction(matrix);
        var (values, vectors) = TridiagonalEigen.Leading(reduction.Diagonal, reduction.OffDiagonal, count);
        for (var column = 0; column < count; column++)
        {
            reduction.Restore(vectors.Column(column));
            FixSign(vectors.Column(column));
        }

        return new SymmetricEigen(values, vectors);
    }

    /// <summary>Makes the largest entry positive.</summary>
    public static void FixSign(Span<double> vector)
    {
        var largest = vector[Numerics.Vectors.IndexOfLargestMagnitude(vector)];
        Numerics.Vectors.Scale(largest < 0 ? -1 : 1, vector);
    }
}
