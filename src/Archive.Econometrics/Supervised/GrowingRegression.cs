using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>
/// Least squares that gains columns one at a time, by Gram-Schmidt, and can go back to its first ones. Many regressions
/// that share their leading columns thus pay for those once. It starts with the constant; an aliased column gets the
/// coefficient 0.
/// </summary>
internal sealed class GrowingRegression
{
    private readonly Matrix _basis;
    private readonly Matrix _triangle;
    private readonly Matrix _residuals;
    private readonly double[] _projections;

    public GrowingRegression(ReadOnlySpan<double> target, int maxColumns)
    {
        _basis = new Matrix(target.Length, maxColumns + 1);
        _triangle = new Matrix(maxColumns + 1, maxColumns + 1);
        _residuals = new Matrix(target.Length, maxColumns + 2);
        _projections = new double[maxColumns + 1];
        target.CopyTo(_residuals.Column(0));
        Add([.. Enumerable.Repeat(1.0, target.Length)]);
    }

    /// <summary>The columns so far, the constant included.</summary>
    public int Count { get; private set; }

    public int Rank => _triangle.Diagonal().Take(Count).Count(length => length != 0);

    public ReadOnlySpan<double> Residuals => _residuals.Column(Count);

    public double ResidualSquares => Vectors.SumOfSquares(Residuals);

    /// <summary>Of the column added last, with its plain standard error.</summary>
    public double LastTStatistic
    {
        get
        {
            var projection = _projections[Count - 1];
            if (projection == 0)
                return 0;

            var variance = ResidualSquares / Math.Max(1, _basis.Rows - Rank);
            return projection / Math.Sqrt(variance);
        }
    }

    /// <summary>
    /// The part of a column that the earlier ones leave unexplained, at unit length; zeros if it is aliased.
    /// </summary>
    public ReadOnlySpan<double> Direction(int column) => _basis.Column(column);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> column)
    {
        var direction = _basis.Column(Count);
        column.CopyTo(direction);
        _triangle.Column(Count).Clear();
        var originalLength = Vectors.Norm(column);
        var length = RemoveEarlier(direction);

        // After heavy cancellation, rounding leaves some of the earlier directions behind.
        if (length < 1e-3 * originalLength)
            length = RemoveEarlier(direction);

        var isAliased = length <= 1e-9 * originalLength;
        if (isAliased)
            length = 0;

        _triangle[Count, Count] = length;
        Vectors.Scale(length == 0 ? 0 : 1 / length, direction);

        _projections[Count] = Vectors.Dot(direction, Residuals);
        Residuals.CopyTo(_residuals.Column(Count + 1));
        Vectors.Axpy(-_projections[Count], direction, _residuals.Column(Count + 1));
        Count++;
    }

    public void KeepFirst(int count) => Count = Math.Min(Count, count);

    /// <summary>The constant's, then each column's.</summary>
    public double[] Coefficients()
    {
        var result = _projections[..Count];
        for (var k = Count - 1; k >= 0; k--)
        {
            result[k] = _triangle[k, k] == 0 ? 0 : result[k] / _triangle[k, k];
            Vectors.Axpy(-result[k], _triangle.Column(k)[..k], result.AsSpan(0, k));
        }

        return result;
    }

    private double RemoveEarlier(Span<double> direction)
    {
        var factors = new double[Count];
        for (var k = 0; k < Count; k++)
        {
            factors[k] = -Vectors.Dot(_basis.Column(k), direction);
            _triangle[k, Count] -= factors[k];
        }

        Vectors.AddCombination(factors, _basis.Data, _basis.Rows, direction);
        return Vectors.Norm(direction);
    }
}
