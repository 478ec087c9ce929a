namespace Archive.Econometrics.Distributions;

/// <summary>
/// The chi-squared distribution. The degrees of freedom need not be whole, which makes it a gamma distribution of scale
/// 2.
/// </summary>
internal static class ChiSquared
{
    public static double Cdf(double x, double degrees) => Tails(x, degrees).Lower;

    /// <summary>The probability of a value above <paramref name="x"/>.</summary>
    public static double Tail(double x, double degrees) => Tails(x, degrees).Upper;

    public static double Quantile(double probability, double degrees) =>
        Inversion.Quantile(probability, x => Tails(x, degrees));

    private static (double Lower, double Upper) Tails(double x, double degrees)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(degrees);
        return SpecialFunctions.IncompleteGamma(0.5 * degrees, 0.5 * x);
    }
}
