using Archive.Econometrics.Numerics;
using Archive.Econometrics.Optimisation;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// Expected products of v = (value, factors), summed over the errors that follow their predecessor by
/// <paramref name="Gap"/> periods: v with itself, with the predecessor's v, and that with itself. The gap is 0 for
/// errors that have no predecessor.
/// </summary>
internal sealed record ErrorMoments(int Gap, int Count, Matrix Now, Matrix Cross, Matrix Before)
{
    public static ErrorMoments Zero(int gap, int count, int size) =>
        new(gap, count, Now: new(size, size), Cross: new(size, size), Before: new(size, size));
}

/// <summary>
/// How a standardised series loads on the factors of its blocks, and the AR(1) of its own error, whose shocks have the
/// given variance.
/// </summary>
internal sealed record SeriesLaw(double[] Loadings, double Persistence, double Variance)
{
    private const double MaxPersistence = 0.99;

    /// <summary>One conditional maximisation for the loadings, and one for the error.</summary>
    public static SeriesLaw Fit(
        IReadOnlyList<ErrorMoments> moments,
        double persistenceBefore,
        bool persistentErrors,
        double minVariance
    )
    {
        var loadings = FitLoadings(moments, persistenceBefore);
        double[] toError = [-1, .. loadings];
        ErrorSums[] sums = [.. moments.Select(part => ErrorSums.Of(part, toError))];

        double Loss(double persistence) => FitVariance(sums, persistence, minVariance).Loss;
        var best = persistentErrors ? Brent.Minimise(Loss, -MaxPersistence, MaxPersistence, tolerance: 1e-5).At : 0;
        return new(loadings, best, FitVariance(sums, best, minVariance).Variance);
    }

    /// <summary>The share of an error that is left after a gap, and the variance of what is new by then.</summary>
    public (double Carried, double Variance) Across(int gap)
    {
        var (carried, spread) = Across(gap, Persistence);
        return (carried, spread * Variance);
    }

    /// <summary>Generalised least squares, given the error's persistence.</summary>
    private static double[] FitLoadings(IReadOnlyList<ErrorMoments> moments, double persistence)
    {
        var size = moments[0].Now.Rows;
        var squares = new Matrix(size, size);
        foreach (var (gap, _, now, cross, before) in moments)
        {
            var (carried, spread) = Across(gap, persistence);
            for (var i = 0; i < size; i++)
            for (var j = 0; j < size; j++)
                squares[i, j] += (now[i, j] - carried * (cross[i, j] + cross[j, i] - carried * before[i, j])) / spread;
        }

        var amongFactors = squares.Slice(1.., 1..);
        var withValue = squares.Column(0)[1..];
        return Cholesky.TryOf(amongFactors)?.Solve(withValue) ?? Qr.Of(amongFactors).Solve(withValue);
    }

    /// <summary>
    /// The likeliest variance at a persistence. The loss is minus twice the log likelihood, but for a constant.
    /// </summary>
    private static (double Variance, double Loss) FitVariance(ErrorSums[] sums, double persistence, double minVariance)
    {
        var count = 0;
        var total = 0.0;
        var logSpread = 0.0;
        foreach (var part in sums)
        {
            var (carried, spread) = Across(part.Gap, persistence);
            count += part.Count;
            total += (part.Now - carried * (2 * part.Cross - carried * part.Before)) / spread;
            logSpread += part.Gap == 1 ? 0 : part.Count * PortableMath.Log(spread);
        }

        var variance = Math.Max(total / count, minVariance);
        return (variance, count * PortableMath.Log(variance) + logSpread + total / variance);
    }

    private static (double Carried, double Spread) Across(int gap, double persistence)
    {
        var carried = gap switch
        {
            0 => 0,
            1 => persistence,
            _ => PortableMath.Pow(persistence, gap),
        };
        return (carried, (1 - carried * carried) / (1 - persistence * persistence));
    }

    /// <summary>The <see cref="ErrorMoments"/> of the error itself, once the loadings are known.</summary>
    private readonly record struct ErrorSums(int Gap, int Count, double Now, double Cross, double Before)
    {
        public static ErrorSums Of(ErrorMoments moments, double[] toError)
        {
            double OfError(Matrix products) => Vectors.Dot(toError, products * toError);
            return new(
                moments.Gap,
                moments.Count,
                OfError(moments.Now),
                OfError(moments.Cross),
                OfError(moments.Before)
            );
        }
    }
}
