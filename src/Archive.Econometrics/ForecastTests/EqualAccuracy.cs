using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.ForecastTests;

/// <summary>
/// Tests that two forecasts are equally accurate. Errors of forecasts made <c>steps</c> ahead may be correlated up to
/// lag <c>steps - 1</c>.
/// </summary>
internal static class EqualAccuracy
{
    /// <summary>
    /// Diebold-Mariano with the correction of Harvey, Leybourne and Newbold, two-sided against Student's t.
    /// Autocovariances are unweighted, or have Bartlett's weights where that gives no positive variance. Null where the
    /// sample is too short or the gains are a constant other than zero.
    /// </summary>
    /// <param name="gains">
    /// The benchmark's loss less the rival's, in time order. A positive statistic favours the rival.
    /// </param>
    public static AccuracyTestResult? DieboldMariano(ReadOnlySpan<double> gains, int steps)
    {
        double n = gains.Length;
        if (n <= steps)
            return null;

        if (!gains.ContainsAnyExcept(0.0))
            return new(Statistic: 0, P: 1);

        var uncorrected = Studentise(gains, steps, isBartlett: false) ?? Studentise(gains, steps, isBartlett: true);
        if (uncorrected is null)
            return null;

        var correction = Math.Sqrt((n + 1 - 2 * steps + steps * (steps - 1) / n) / n);
        var statistic = uncorrected.Value * correction;
        return new(statistic, StudentT.TwoSided(statistic, n - 1));
    }

    /// <summary>
    /// Clark-West for a rival that nests the benchmark: one-sided against the normal, with Bartlett's weights.
    /// </summary>
    /// <param name="adjustedGains">From <see cref="AdjustedGain"/>, in time order.</param>
    public static AccuracyTestResult? ClarkWest(ReadOnlySpan<double> adjustedGains, int steps)
    {
        if (adjustedGains.Length <= steps)
            return null;

        if (Studentise(adjustedGains, steps, isBartlett: true) is not { } statistic)
            return null;

        return new(statistic, Normal.Tail(statistic));
    }

    /// <summary>
    /// The gain in squared error, plus the noise that the rival adds by estimating coefficients that are zero under the
    /// null.
    /// </summary>
    public static double AdjustedGain(double actual, double benchmark, double rival) =>
        2 * (actual - benchmark) * (rival - benchmark);

    private static double? Studentise(ReadOnlySpan<double> values, int steps, bool isBartlett)
    {
        ReadOnlySpan<double> centred = Vectors.Centre(values);
        var sum = Vectors.SumOfSquares(centred);
        for (var lag = 1; lag < steps; lag++)
        {
            var weight = isBartlett ? 1 - (double)lag / steps : 1;
            sum += 2 * weight * Vectors.Dot(centred[lag..], centred[..^lag]);
        }

        // A constant series leaves only rounding after centring.
        return sum > 1e-24 * Vectors.SumOfSquares(values) ? Vectors.Sum(values) / Math.Sqrt(sum) : null;
    }
}
