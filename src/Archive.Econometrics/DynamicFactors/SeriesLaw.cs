using Archive.Econometrics.Numerics;
using Archive.Econometrics.Optimisation;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// Expected products of v = (value, factors), summed over the errors that follow their predecessor by <paramref name="Gap"/> periods:
/// v with itself, with the predecessor's v, and that with itself. The gap is 0 for errors that have no predecessor.
/// </summary>
internal sealed record ErrorMoments(int Gap, int Count, Matrix Now, Matrix Cross, Matrix Before);

/// <summary>How a standardised series loads on the factors of its blocks, and the AR(1) of its own error, whose shocks have the given variance.</summary>
internal sealed record SeriesLaw(double[] Loadings, double Persistence, double Variance)
{
    private const double MaxPersistence = 0.99;

    /// <summary>One conditional maximisation for the loadings, and one for the error.</summary>
    public static SeriesLaw Fit(
        IReadOnlyList<ErrorMoments> moments,
        double persistenceBefore,
        bool persistentErrors,
        double leastVariance
    )
    {
        var size = moments[0].Now.Rows;
        var squares = new Matrix(size, size);
        foreach (var (gap, _, now, cross, before) in moments)
        {
            var (carried, spread) = Across(gap, persistenceBefore);
            for (var i = 0; i < size; i++)
            for (var j = 0; j < size; j++)
                squares[i, j] += (now[i, j] - carried * (cross[i, j] + cross[j, i] - carried * before[i, j])) / spread;
        }
        var normal = squares.Slice(1.., 1..);
        var loadings = Cholesky.TryOf(normal)?.Solve(squares.Column(0)[1..])
            ?? Qr.Of(normal).Solve(squares.Column(0)[1..]);

        double[] toError = [-1, .. loadings];
        double OfError(Matrix products) => Vectors.Dot(toError, products * toError);
        var sums = moments
            .Select(part =>
                (part.Gap, part.Count, Now: OfError(part.Now), Cross: OfError(part.Cross), Before: OfError(part.Before))
            )
            .ToArray();
        var count = sums.Sum(part => part.Count);
        (double Variance, double Loss) At(double persistence)
        {
            double total = 0,
                logSpread = 0;
            foreach (var part in sums)
            {
                var (carried, spread) = Across(part.Gap, persistence);
                total += (part.Now - carried * (2 * part.Cross - carried * part.Before)) / spread;
                logSpread += part.Gap == 1 ? 0 : part.Count * Portable.Log(spread);
            }
            var variance = Math.Max(total / count, leastVariance);
            return (variance, count * Portable.Log(variance) + logSpread + total / variance);
        }

        var best = persistentErrors
            ? Brent.Minimise(persistence => At(persistence).Loss, -MaxPersistence, MaxPersistence, tolerance: 1e-5).At
            : 0;
        return new(loadings, best, At(best).Variance);
    }

    /// <summary>The share of an error that is left after a gap, and the variance of what is new by then.</summary>
    public (double Carried, double Variance) Across(int gap)
    {
        var (carried, spread) = Across(gap, Persistence);
        return (carried, spread * Variance);
    }

    private static (double Carried, double Spread) Across(int gap, double persistence)
    {
        var carried = gap switch
        {
            0 => 0,
            1 => persistence,
            _ => Portable.Pow(persistence, gap),
        };
        return (carried, (1 - carried * carried) / (1 - persistence * persistence));
    }
}
