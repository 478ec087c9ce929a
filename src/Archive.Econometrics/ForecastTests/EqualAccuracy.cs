using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.ForecastTests;

/// <summary>
/// Tests that two forecasts are equally accurate. Errors of forecasts made <c>steps</c> ahead may be correlated up to
/// lag <c>steps - 1</c>.
/// </summary>
internal static class EqualAccuracy
{
    /// <summary><see cref="DieboldMarianoStatistic"/>, two-sided against Student's t, in portable arithmetic.</summary>
    public static AccuracyTestResult? DieboldMariano(ReadOnlySpan<double> gains, int steps)
    {
        if (DieboldMarianoStatistic(gains, steps) is not { } statistic)
            return null;

        return new(statistic, StudentT.TwoSided(statistic, gains.Length - 1));
    }

    /// <summary>
    /// Diebold-Mariano with the correction of Harvey, Leybourne and Newbold. Autocovariances are unweighted, or have
    /// Bartlett's weights where that gives no positive variance. Null where the sample is too short or the gains are a
    /// constant other than zero.
    /// </summary>
    /// <param name="gains">
    /// The benchmark's loss less the rival's, in time order. A positive statistic favours the rival.
    /// </param>
    public static double? DieboldMarianoStatistic(ReadOnlySpan<double> gains, int steps)
    {
        double n = gains.Length;
        if (n <= steps)
            return null;

        if (!gains.ContainsAnyExcept(0.0))
            return 0;

        var uncorrected = Studentise(gains, steps, isBartlett: false) ?? Studentise(gains, steps, isBartlett: true);
        var correction = Math.Sqrt((n + 1 - 2 * steps + steps * (steps - 1) / n) / n);
        return uncorrected * correction;
    }

    /// <summary>
    /// False for the variance of a constant series' sum, which is only the rounding left by centring.
    /// </summary>
    public static bool ExceedsRounding(double varianceOfSum, ReadOnlySpan<double> values) =>
        varianceOfSum > 1e-24 * Vectors.SumOfSquares(values);

    private static double? Studentise(ReadOnlySpan<double> values, int steps, bool isBartlett)
    {
        ReadOnlySpan<double> centred = Vectors.Centre(values);
        var sum = Vectors.SumOfSquares(centred);
        for (var lag = 1; lag < steps; lag++)
        {
            var weight = isBartlett ? 1 - (double)lag / steps : 1;
            sum += 2 * weight * Vectors.Dot(centred[lag..], centred[..^lag]);
        }

        return ExceedsRounding(sum, values) ? Vectors.Sum(values) / Math.Sqrt(sum) : null;
    }
}
