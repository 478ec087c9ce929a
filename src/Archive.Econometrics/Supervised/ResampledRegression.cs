using System.Buffers;
using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Supervised;

/// <summary>Least squares on a bootstrap sample, from the cross products of its distinct rows. An aliased column gets the slope 0.</summary>
internal sealed class ResampledRegression
{
    private readonly Cholesky _cholesky;
    private readonly double _variance;

    public ResampledRegression(TrainingSet data, Resample sample, int[] columns)
    {
        var products = CrossProducts(data, sample, columns);
        var size = columns.Length + 1;
        var right = products.Column(size)[..size];
        _cholesky = Cholesky.OfGram(products.Slice(..size, ..size));
        var coefficients = _cholesky.Solve(right);
        var rank = _cholesky.Lower.Diagonal().Count(double.IsFinite);
        _variance = Math.Max(products[size, size] - Vectors.Dot(coefficients, right), 1e-14 * products[size, size]) / Math.Max(1, data.Rows - rank);
        Fit = new SubsetFit(columns, coefficients[0], coefficients[1..]);
    }

    public SubsetFit Fit { get; }

    /// <summary>One for each slope, with plain standard errors.</summary>
    public double[] TStatistics()
    {
        var inverse = _cholesky.InverseDiagonal();
        return [.. Fit.Slopes.Select((slope, k) => slope == 0 ? 0 : slope / Math.Sqrt(_variance * inverse[k + 1]))];
    }

    /// <summary>Of the constant, the columns and the target. A row drawn c times enters once, times the root of c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix CrossProducts(TrainingSet data, Resample sample, int[] columns)
    {
        var rows = sample.Rows;
        var buffer = ArrayPool<double>.Shared.Rent(rows.Length * (columns.Length + 2));
        var roots = buffer.AsSpan(0, rows.Length);
        for (var i = 0; i < rows.Length; i++)
            roots[i] = Math.Sqrt(sample.Counts[rows[i]]);
        for (var k = 0; k <= columns.Length; k++)
        {
            ReadOnlySpan<double> source = k < columns.Length ? data.Standardised.Values.Column(columns[k]) : data.CentredTarget;
            var target = buffer.AsSpan((k + 1) * rows.Length, rows.Length);
            for (var i = 0; i < rows.Length; i++)
                target[i] = roots[i] * source[rows[i]];
        }
        var products = Products.Square(new(buffer, rows.Length, columns.Length + 2, Transposed: true));
        ArrayPool<double>.Shared.Return(buffer);
        return products;
    }
}
