using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Distributions;

/// <summary>The standard normal distribution.</summary>
internal static class Normal
{
    /// <summary>
    /// Beyond this distance from zero the tail comes from a continued fraction, which cannot underflow.
    /// </summary>
    private const double FarTail = 2.5;

    public static double LogDensity(double x) => -0.5 * x * x - SpecialFunctions.HalfLogTwoPi;

    public static double Density(double x) => PortableMath.Exp(LogDensity(x));

    public static double Cdf(double x)
    {
        if (Math.Abs(x) >= FarTail)
        {
            var tail = Math.Abs(x) > 40 ? 0 : Density(x) * MillsRatio(Math.Abs(x));
            return x < 0 ? tail : 1 - tail;
        }

        // Near zero, the series x + x^3 / 3 + x^5 / (3 * 5) + ... converges quickly.
        var term = x;
        var sum = x;
        for (var n = 3; Math.Abs(term) > 1e-17 * Math.Abs(sum); n += 2)
        {
            term *= x * x / n;
            sum += term;
        }

        return 0.5 + Density(x) * sum;
    }

    /// <summary>The probability of a value above <paramref name="x"/>.</summary>
    public static double Tail(double x) => Cdf(-x);

    /// <summary>The p-value of a two-sided test.</summary>
    public static double TwoSided(double x) => 2 * Tail(Math.Abs(x));

    /// <summary>The logarithm of <see cref="Cdf"/>, finite even where that underflows.</summary>
    public static double LogCdf(double x)
    {
        if (x <= -FarTail)
            return LogDensity(x) + PortableMath.Log(MillsRatio(-x));

        return PortableMath.Log(Cdf(x));
    }

    public static double Quantile(double probability)
    {
        Inversion.RequireProbability(probability);
        if (probability == 0.5)
            return 0;

        if (probability > 0.5)
            return -Quantile(1 - probability);

        // The log of the distribution function is concave, so Newton's steps from this lower bound rise to the root
        // without overshooting.
        var target = PortableMath.Log(probability);
        var x = -Math.Sqrt(-2 * target);
        for (var round = 0; round < 50; round++)
        {
            var logCdf = LogCdf(x);
            var step = (target - logCdf) * PortableMath.Exp(logCdf - LogDensity(x));
            x += step;
            if (Math.Abs(step) < 1e-9)
                break;
        }

        return x;
    }

    private static double MillsRatio(double x) => 0.5 * x * SpecialFunctions.GammaFraction(0.5, 0.5 * x * x);
}
