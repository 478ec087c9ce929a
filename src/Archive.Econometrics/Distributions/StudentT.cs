namespace Archive.Econometrics.Distributions;

/// <summary>Student's t distribution.</summary>
internal static class StudentT
{
    public static double Cdf(double t, double degrees) => Tail(-t, degrees);

    /// <summary>The probability of a value above <paramref name="t"/>.</summary>
    public static double Tail(double t, double degrees) =>
        t > 0 ? 0.5 * TwoSided(t, degrees) : 1 - 0.5 * TwoSided(t, degrees);

    /// <summary>The p-value of a two-sided test.</summary>
    public static double TwoSided(double t, double degrees) => FisherF.Tail(t * t, 1, degrees);

    public static double Quantile(double probability, double degrees)
    {
        Inversion.RequireProbability(probability);
        var tail = Math.Min(probability, 1 - probability);
        return Math.Sign(probability - 0.5) * Inversion.FirstPositive(t => Tail(t, degrees) <= tail);
    }
}
