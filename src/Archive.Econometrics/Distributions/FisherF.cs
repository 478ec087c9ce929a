namespace Archive.Econometrics.Distributions;

/// <summary>The F distribution.</summary>
internal static class FisherF
{
    public static double Cdf(double f, double numeratorDegrees, double denominatorDegrees) =>
        Tails(f, numeratorDegrees, denominatorDegrees).Lower;

    /// <summary>The probability of a value above <paramref name="f"/>.</summary>
    public static double Tail(double f, double numeratorDegrees, double denominatorDegrees) =>
        Tails(f, numeratorDegrees, denominatorDegrees).Upper;

    public static double Quantile(double probability, double numeratorDegrees, double denominatorDegrees) =>
        Inversion.Quantile(probability, f => Tails(f, numeratorDegrees, denominatorDegrees));

    private static (double Lower, double Upper) Tails(double f, double numeratorDegrees, double denominatorDegrees)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(numeratorDegrees);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominatorDegrees);
        return SpecialFunctions.IncompleteBeta(
            0.5 * numeratorDegrees,
            0.5 * denominatorDegrees,
            numeratorDegrees * f,
            denominatorDegrees
        );
    }
}
