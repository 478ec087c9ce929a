namespace Archive.Econometrics.Numerics;

/// <summary>Gaussian elimination with row pivoting, for a square matrix that need not be symmetric.</summary>
internal sealed class Lu
{
    private readonly Matrix _factors;
    private readonly int[] _order;
    private readonly int? _singularColumn;

    private Lu(Matrix matrix)
    {
        Matrix.Require(matrix.Rows == matrix.Columns);
        _factors = matrix.Copy();
        _order = [.. Enumerable.Range(0, matrix.Rows)];
        for (var k = 0; k < matrix.Rows; k++)
        {
            var pivot = k + Vectors.IndexOfLargestMagnitude(_factors.Column(k)[k..]);
            if (pivot != k)
                SwapRows(k, pivot);

            Determinant *= pivot == k ? _factors[k, k] : -_factors[k, k];

            if (IsZeroPivot(k))
            {
                _singularColumn = k;
                Determinant = 0;
                return;
            }

            var multipliers = _factors.Column(k)[(k + 1)..];
            Vectors.Scale(1 / _factors[k, k], multipliers);
            for (var column = k + 1; column < matrix.Rows; column++)
                Vectors.Axpy(-_factors[k, column], multipliers, _factors.Column(column)[(k + 1)..]);
        }
    }

    public double Determinant { get; } = 1;

    public bool IsSingular => _singularColumn is not null;

    public static Lu Of(Matrix matrix) => new(matrix);

    public double[] Solve(ReadOnlySpan<double> right)
    {
        if (IsSingular)
            throw new EstimationException(
                EstimationException.Collinear,
                "A system of equations is singular.",
                _singularColumn
            );

        Matrix.Require(right.Length == _order.Length);
        var result = new double[_order.Length];
        for (var k = 0; k < result.Length; k++)
            result[k] = right[_order[k]];

        for (var k = 0; k < result.Length; k++)
            Vectors.Axpy(-result[k], _factors.Column(k)[(k + 1)..], result.AsSpan(k + 1));

        for (var k = result.Length - 1; k >= 0; k--)
        {
            result[k] /= _factors[k, k];
            Vectors.Axpy(-result[k], _factors.Column(k)[..k], result.AsSpan(0, k));
        }

        return result;
    }

    public Matrix Solve(Matrix right)
    {
        var result = new Matrix(right.Rows, right.Columns);
        for (var column = 0; column < right.Columns; column++)
            Solve(right.Column(column)).CopyTo(result.Column(column));

        return result;
    }

    public Matrix Inverse() => Solve(Matrix.Identity(_order.Length));

    /// <summary>A pivot no larger than the rounding in what was subtracted from it is a zero.</summary>
    private bool IsZeroPivot(int k)
    {
        var subtracted = 0.0;
        for (var j = 0; j < k; j++)
            subtracted += Math.Abs(_factors[k, j] * _factors[j, k]);

        return !(Math.Abs(_factors[k, k]) > 1e-15 * subtracted);
    }

    private void SwapRows(int first, int second)
    {
        (_order[first], _order[second]) = (_order[second], _order[first]);
        for (var column = 0; column < _factors.Columns; column++)
            (_factors[first, column], _factors[second, column]) = (_factors[second, column], _factors[first, column]);
    }
}
