using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// The E step: expected products of the unknowns. With no covariance the means are taken as known, which is how EM
/// starts.
/// </summary>
internal sealed class Expectations(StateIndex grid, double[] means, EnvelopeMatrix? covariance)
{
    /// <summary>By gap: running sums over periods of the products of the factors with those a gap earlier.</summary>
    private readonly double[]?[] _running = new double[grid.Periods][];

    public double[][] Factors { get; } = grid.Paths(means);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Product(LinearForm left, LinearForm right)
    {
        var sum = left.At(means) * right.At(means);
        if (covariance is null)
            return sum;

        foreach (var (row, weight) in left.Terms)
        foreach (var (column, other) in right.Terms)
            sum += weight * other * covariance[row, column];

        return sum;
    }

    /// <summary>The sum over a run of periods of one factor times another a gap earlier.</summary>
    public double Sum(int start, int count, int gap, int factor, int earlierFactor)
    {
        var running = _running[gap] ??= Accumulate(gap);
        var size = grid.Factors * grid.Factors;
        var cell = factor * grid.Factors + earlierFactor;
        return running[(start + count) * size + cell] - running[start * size + cell];
    }

    /// <summary>The M step for a block.</summary>
    public FactorLaw Fit(FactorBlock block, int firstFactor)
    {
        var size = block.Factors * (block.Lags + 1);
        var count = grid.Periods - block.Lags;

        // Rows and columns run through the block's factors at lag 0, then at lag 1, and so on.
        double Entry(int i, int j)
        {
            if (i > j)
                return Entry(j, i);

            var (lag, factor) = Math.DivRem(i, block.Factors);
            var (earlierLag, earlierFactor) = Math.DivRem(j, block.Factors);
            return Sum(block.Lags - lag, count, earlierLag - lag, firstFactor + factor, firstFactor + earlierFactor);
        }

        return FactorLaw.Fit(Matrix.Create(size, size, Entry), block.Factors, count);
    }

    /// <summary>
    /// Periods that no equation links across this gap have no covariance to hand, and no run includes them.
    /// </summary>
    private double[] Accumulate(int gap)
    {
        var size = grid.Factors * grid.Factors;
        var running = new double[(grid.Periods + 1) * size];
        for (var period = gap; period < grid.Periods; period++)
        {
            var linked = covariance?.Holds(grid.At(period, 0), grid.At(period - gap, 0)) == true;
            var at = period * size;
            for (var i = 0; i < grid.Factors; i++)
            for (var j = 0; j < grid.Factors; j++, at++)
            {
                var row = grid.At(period, i);
                var column = grid.At(period - gap, j);
                var product = means[row] * means[column] + (linked ? covariance![row, column] : 0);
                running[at + size] = running[at] + product;
            }
        }

        return running;
    }
}
