using Archive.Econometrics.Numerics;
using MathNet.Numerics.Statistics;

namespace Archive.Econometrics.Inference;

/// <summary>
/// Newey and West's variances, with Bartlett's weights 1 - j / (lags + 1) and no correction for degrees of freedom.
/// </summary>
internal static class NeweyWest
{
    /// <summary>The variance of the sum of a series whose mean is zero.</summary>
    public static double VarianceOfSum(double[] series, int lags) => CovarianceOfSums(series, series, lags);

    /// <summary>The covariance of the sums of two series whose means are zero.</summary>
    public static double CovarianceOfSums(double[] first, double[] second, int lags)
    {
        // Two values j apart share lags + 1 - j windows, so the covariance of moving sums has Bartlett's weights.
        var window = lags + 1;
        var firstSums = MovingSums(first, window);
        var secondSums = MovingSums(second, window);
        return ArrayStatistics.PopulationCovariance(firstSums, secondSums) * firstSums.Length / window;
    }

    /// <summary>The sum in every window that overlaps the series, at its ends too.</summary>
    private static double[] MovingSums(double[] series, int window)
    {
        var sums = new double[series.Length + window - 1];
        for (var lag = 0; lag < window; lag++)
            Vectors.Axpy(1, series, sums.AsSpan(lag, series.Length));

        return sums;
    }
}
