namespace Archive.Econometrics.Distributions;

/// <summary>Turns a distribution function into quantiles.</summary>
internal static class Inversion
{
    public static void RequireProbability(double probability)
    {
        if (probability is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(
                nameof(probability),
                probability,
                "Use a probability strictly between 0 and 1."
            );
    }

    /// <summary>
    /// The quantile of a positive variable whose two tails at a point are given by <paramref name="tails"/>.
    /// </summary>
    public static double Quantile(double probability, Func<double, (double Lower, double Upper)> tails)
    {
        RequireProbability(probability);

        // The smaller tail is the one that keeps its digits.
        if (probability < 0.5)
            return FirstPositive(x => tails(x).Lower >= probability);

        return FirstPositive(x => tails(x).Upper <= 1 - probability);
    }

    /// <summary>The least positive number at which a condition that stays true once true is met.</summary>
    public static double FirstPositive(Func<double, bool> reached)
    {
        // Positive doubles are ordered as their bits are, so 63 halvings find the answer at any scale.
        long below = 0;
        long above = BitConverter.DoubleToInt64Bits(double.MaxValue);
        while (above - below > 1)
        {
            var middle = below + (above - below) / 2;
            if (reached(BitConverter.Int64BitsToDouble(middle)))
                above = middle;
            else
                below = middle;
        }

        return BitConverter.Int64BitsToDouble(above);
    }
}
