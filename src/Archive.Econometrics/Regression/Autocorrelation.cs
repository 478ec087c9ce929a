using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>Serial and cross correlation of series, with every sum of products divided by the full length.</summary>
internal static class Autocorrelation
{
    /// <summary>The autocorrelations about the mean at lags 0 to <paramref name="lags"/>.</summary>
    public static double[] Of(ReadOnlySpan<double> series, int lags)
    {
        EstimationException.RequireRows(series.Length, lags + 2, $"An autocorrelation at lag {lags}");
        DesignMatrix.RequireVarying(series);
        var centred = Vectors.Centre(series);
        var variance = Autocovariance(centred, 0);
        return [.. Enumerable.Range(0, lags + 1).Select(lag => Autocovariance(centred, lag) / variance)];
    }

    /// <summary>
    /// The correlations of reference(t) with other(t - lead), for leads from -<paramref name="reach"/> to
    /// <paramref name="reach"/>.
    /// </summary>
    public static double[] Cross(ReadOnlySpan<double> reference, ReadOnlySpan<double> other, int reach)
    {
        EstimationException.RequireRows(reference.Length, reach + 2, $"A cross-correlation at lag {reach}");
        var x = Vectors.Centre(reference);
        var y = Vectors.Centre(other);
        var scale = Vectors.Norm(x) * Vectors.Norm(y);

        var correlations = new double[2 * reach + 1];
        if (scale == 0)
            return correlations;

        for (var lead = -reach; lead <= reach; lead++)
        {
            var product = lead >= 0 ? LaggedProduct(x, y, lead) : LaggedProduct(y, x, -lead);
            correlations[reach + lead] = product / scale;
        }

        return correlations;
    }

    /// <summary>About zero: centre the series first if it has a mean.</summary>
    public static double Autocovariance(ReadOnlySpan<double> series, int lag) =>
        lag >= series.Length ? 0 : LaggedProduct(series, series, lag) / series.Length;

    public static double BartlettWeight(int lag, int lags) => 1 - Math.Abs(lag) / (lags + 1.0);

    /// <summary>Newey and West's estimate, about zero.</summary>
    public static double LongRunVariance(ReadOnlySpan<double> series, int lags)
    {
        var variance = Autocovariance(series, 0);
        for (var lag = 1; lag <= lags; lag++)
            variance += 2 * BartlettWeight(lag, lags) * Autocovariance(series, lag);

        return variance;
    }

    /// <summary>Schwert's short rule for the number of lags, 4 (n / 100)^(1/4), rounded down.</summary>
    public static int DefaultLags(int rows) => (int)(4 * Math.Sqrt(Math.Sqrt(rows / 100.0)));

    /// <summary>
    /// The Ljung-Box test of no autocorrelation, less a degree of freedom for each of the <paramref name="fitted"/> lag
    /// coefficients.
    /// </summary>
    public static TestResult LjungBox(ReadOnlySpan<double> series, int lags, int fitted = 0)
    {
        var correlations = Of(series, lags);
        var n = series.Length;
        var sum = Enumerable.Range(1, lags).Sum(lag => correlations[lag] * correlations[lag] / (n - lag));
        return TestResult.OfChiSquared(n * (n + 2.0) * sum, lags - fitted);
    }

    private static double LaggedProduct(ReadOnlySpan<double> now, ReadOnlySpan<double> before, int lag) =>
        Vectors.Dot(now[lag..], before[..^lag]);
}
