using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Inference;

/// <summary>
/// Tests that a series in time order has a mean of zero. Each gives null where the series is too short or constant.
/// Errors of forecasts made <c>steps</c> ahead may be correlated up to lag <c>steps - 1</c>.
/// </summary>
internal static class MeanTests
{
    /// <summary>The t test under Newey-West errors, two-sided.</summary>
    public static AccuracyTestResult? StudentT(double[] values, int lags)
    {
        if (values.Length <= lags + 1)
            return null;

        var centred = Vectors.Centre(values);
        if (Rounding.IsExactFit(centred, values))
            return null;

        var statistic = Vectors.Sum(values) / Math.Sqrt(NeweyWest.VarianceOfSum(centred, lags));
        return new(statistic, PValue.StudentTwoSided(statistic, values.Length - 1));
    }

    /// <summary><see cref="EqualAccuracy.DieboldMarianoStatistic"/>, two-sided against Student's t.</summary>
    public static AccuracyTestResult? DieboldMariano(double[] gains, int steps)
    {
        if (EqualAccuracy.DieboldMarianoStatistic(gains, steps) is not { } statistic)
            return null;

        return new(statistic, PValue.StudentTwoSided(statistic, gains.Length - 1));
    }

    /// <summary>
    /// Clark-West for a rival that nests the benchmark: one-sided against the normal, under Newey-West errors.
    /// </summary>
    /// <param name="adjustedGains">From <see cref="ClarkWestGain"/>.</param>
    public static AccuracyTestResult? ClarkWest(double[] adjustedGains, int steps)
    {
        if (adjustedGains.Length <= steps)
            return null;

        var variance = NeweyWest.VarianceOfSum(Vectors.Centre(adjustedGains), steps - 1);
        if (!EqualAccuracy.ExceedsRounding(variance, adjustedGains))
            return null;

        var statistic = Vectors.Sum(adjustedGains) / Math.Sqrt(variance);
        return new(statistic, PValue.NormalUpperTail(statistic));
    }

    /// <summary>
    /// The gain in squared error, plus the noise that the rival adds by estimating coefficients that are zero under the
    /// null.
    /// </summary>
    public static double ClarkWestGain(double actual, double benchmark, double rival) =>
        2 * (actual - benchmark) * (rival - benchmark);
}
