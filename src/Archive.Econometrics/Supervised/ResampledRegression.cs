using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>
/// Least squares on a bootstrap sample, from the cross products of its distinct rows. An aliased column gets the slope
/// 0.
/// </summary>
internal sealed class ResampledRegression
{
    private readonly Cholesky _cholesky;
    private readonly double _variance;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResampledRegression(TrainingSet data, BootstrapSample sample, int[] columns)
    {
        var products = CrossProducts(data, sample, columns);
        var size = columns.Length + 1;
        var right = products.Column(size)[..size];
        _cholesky = Cholesky.OfGram(products, size);
        var coefficients = _cholesky.Solve(right);

        var totalSquares = products[size, size];
        var residualSquares = Math.Max(totalSquares - Vectors.Dot(coefficients, right), 1e-14 * totalSquares);
        _variance = residualSquares / Math.Max(1, data.Rows - _cholesky.Rank);
        Fit = new SubsetFit(columns, coefficients[0], coefficients[1..]);
    }

    public SubsetFit Fit { get; }

    /// <summary>One for each slope, with plain standard errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] TStatistics()
    {
        var result = _cholesky.InverseDiagonal()[1..];
        for (var k = 0; k < result.Length; k++)
            result[k] = Fit.Slopes[k] == 0 ? 0 : Fit.Slopes[k] / Math.Sqrt(_variance * result[k]);

        return result;
    }

    /// <summary>
    /// Of the constant, the columns and the target. A row drawn c times enters once, times the root of c.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix CrossProducts(TrainingSet data, BootstrapSample sample, int[] columns)
    {
        var vectors = new ArraySegment<double>[columns.Length + 2];
        vectors[0] = data.Ones;
        vectors[^1] = data.CentredTarget;
        for (var k = 0; k < columns.Length; k++)
            vectors[k + 1] = new(data.Standardised.Values.Data, columns[k] * data.Rows, data.Rows);

        return Products.Square(Operand.Picked(vectors, sample.Rows, sample.Roots));
    }
}
