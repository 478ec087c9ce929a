using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using MathNet.Numerics.LinearRegression;

namespace Archive.Econometrics.Inference;

/// <summary>
/// The regression of outcomes on a constant and their forecasts, with the Wald test that it is (0, 1) under Newey-West
/// errors. With two coefficients it needs none of MathNet's matrices, whose set-up would slow every command that
/// scores.
/// </summary>
internal sealed record MincerZarnowitz(double Intercept, double Slope, AccuracyTestResult Wald)
{
    private const int Coefficients = 2;

    /// <summary>Null where the forecasts are constant, too few or fit exactly, or the covariance is singular.</summary>
    public static MincerZarnowitz? Test(double[] actual, double[] forecasts, int steps)
    {
        if (steps >= actual.Length - Coefficients || Rounding.IsConstant(forecasts))
            return null;

        var (intercept, slope) = SimpleRegression.Fit(forecasts, actual);
        var residuals = Vectors.Centre(actual);
        Vectors.Axpy(-slope, Vectors.Centre(forecasts), residuals);
        if (Rounding.IsExactFit(residuals, actual))
            return null;

        var meanError = Vectors.Mean(Vectors.Subtract(actual, forecasts));
        if (WaldStatistic(meanError, slope - 1, forecasts, residuals, steps - 1) is not { } wald)
            return null;

        return new(intercept, slope, new(wald, PValue.ChiSquaredUpperTail(wald, Coefficients)));
    }

    /// <summary>
    /// The line is (0, 1) just when the mean error is 0 and the slope is 1. Tested in that form, forecasts that lie far
    /// from zero cost no digits.
    /// </summary>
    private static double? WaldStatistic(
        double meanError,
        double slopeGap,
        double[] forecasts,
        double[] residuals,
        int lags
    )
    {
        // Each estimate's sampling error is the sum of its influences, one for each row.
        var n = residuals.Length;
        var centred = Vectors.Centre(forecasts);
        var spread = Vectors.SumOfSquares(centred);
        var onMean = new double[n];
        var onSlope = new double[n];
        for (var row = 0; row < n; row++)
        {
            onMean[row] = residuals[row] / n;
            onSlope[row] = residuals[row] * centred[row] / spread;
        }

        var meanVariance = NeweyWest.VarianceOfSum(onMean, lags);
        var slopeVariance = NeweyWest.VarianceOfSum(onSlope, lags);
        var covariance = NeweyWest.CovarianceOfSums(onMean, onSlope, lags);

        var slopeOnMean = covariance / meanVariance;
        var slopeVarianceGivenMean = slopeVariance - slopeOnMean * covariance;
        var plainSlopeVariance = meanVariance * n / spread;
        if (Rounding.IsNegligible(slopeVarianceGivenMean, Math.Max(slopeVariance, plainSlopeVariance)))
            return null;

        // Nor is there a test where the intercept cannot be told from the slope.
        var level = Vectors.Mean(forecasts);
        var interceptVariance = meanVariance - 2 * level * covariance + level * level * slopeVariance;
        var interceptVarianceGivenSlope = meanVariance * (slopeVarianceGivenMean / slopeVariance);
        if (Rounding.IsNegligible(interceptVarianceGivenSlope, interceptVariance))
            return null;

        var slopeGapGivenMean = slopeGap - slopeOnMean * meanError;
        return meanError * meanError / meanVariance + slopeGapGivenMean * slopeGapGivenMean / slopeVarianceGivenMean;
    }
}
