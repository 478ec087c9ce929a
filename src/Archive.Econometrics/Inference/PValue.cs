using MathNet.Numerics;

namespace Archive.Econometrics.Inference;

/// <summary>
/// P-values from MathNet. Their last digits can vary with the processor, so nothing that is recorded may use them. Each
/// is computed as a tail, since 1 less a distribution function would round a small one to zero.
/// </summary>
internal static class PValue
{
    public static double NormalUpperTail(double z) => 0.5 * SpecialFunctions.Erfc(z / Constants.Sqrt2);

    public static double StudentTwoSided(double t, double degrees)
    {
        if (double.IsNaN(t))
            return double.NaN;

        // Near zero, degrees / (degrees + t²) would round to 1 and lose t.
        var square = t * t;
        if (square < 1)
            return 1 - SpecialFunctions.BetaRegularized(0.5, degrees / 2, square / (degrees + square));

        return SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + square));
    }

    public static double ChiSquaredUpperTail(double statistic, double degrees)
    {
        if (double.IsNaN(statistic))
            return double.NaN;

        if (double.IsPositiveInfinity(statistic))
            return 0;

        return SpecialFunctions.GammaUpperRegularized(degrees / 2, statistic / 2);
    }
}
