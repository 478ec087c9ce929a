using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Distributions;

/// <summary>
/// The gamma and beta functions behind the distributions, built on <see cref="PortableMath"/> so that their bits do not
/// depend on the processor.
/// </summary>
internal static class SpecialFunctions
{
    public const double HalfLogTwoPi = 0.91893853320467274178;
    private const double Precision = 2e-16;
    private const double Tiny = 1e-300;
    private const int MaxTerms = 100_000;

    /// <summary>The logarithm of the gamma function at a positive argument.</summary>
    public static double LogGamma(double x)
    {
        // Stirling's series is exact to rounding from 15 up; smaller arguments climb there by the recurrence.
        var climbed = 1.0;
        for (; x < 15; x++)
            climbed *= x;

        var r = 1 / (x * x);
        var series =
            (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r * (1.0 / 1188 - r * 691 / 360360)))))
            / x;
        return (x - 0.5) * PortableMath.Log(x) - x + HalfLogTwoPi + series - PortableMath.Log(climbed);
    }

    /// <summary>
    /// The regularised incomplete gamma function and its complement. The smaller one is computed directly, so far tails
    /// keep their digits.
    /// </summary>
    public static (double Lower, double Upper) IncompleteGamma(double shape, double x)
    {
        if (x <= 0)
            return (0, 1);

        if (double.IsPositiveInfinity(x))
            return (1, 0);

        var prefactor = PortableMath.Exp(shape * PortableMath.Log(x) - x - LogGamma(shape));
        if (x >= shape + 1)
        {
            var upper = prefactor * GammaFraction(shape, x);
            return (1 - upper, upper);
        }

        var term = 1 / shape;
        var sum = term;
        for (var n = 1; n < MaxTerms && term > sum * Precision; n++)
        {
            term *= x / (shape + n);
            sum += term;
        }

        return (prefactor * sum, 1 - prefactor * sum);
    }

    /// <summary>
    /// The upper incomplete gamma function over x^shape e^-x, by Legendre's continued fraction, for x of at least shape
    /// + 1.
    /// </summary>
    public static double GammaFraction(double shape, double x) =>
        1 / ContinuedFraction(x + 1 - shape, n => (-n * (n - shape), x + 2 * n + 1 - shape));

    /// <summary>
    /// The regularised incomplete beta function and its complement at x = part / (part + rest), given so to avoid
    /// forming 1 - x.
    /// </summary>
    public static (double Lower, double Upper) IncompleteBeta(double a, double b, double part, double rest)
    {
        if (part <= 0 || double.IsPositiveInfinity(rest))
            return (0, 1);

        if (rest <= 0 || double.IsPositiveInfinity(part))
            return (1, 0);

        var x = part / (part + rest);
        var y = rest / (part + rest);
        var logPrefactor =
            a * PortableMath.Log(x) + b * PortableMath.Log(y) + LogGamma(a + b) - LogGamma(a) - LogGamma(b);
        var prefactor = PortableMath.Exp(logPrefactor);
        if (x < (a + 1) / (a + b + 2))
        {
            var lower = prefactor / (a * BetaFraction(a, b, x));
            return (lower, 1 - lower);
        }

        var upper = prefactor / (b * BetaFraction(b, a, y));
        return (1 - upper, upper);
    }

    private static double BetaFraction(double a, double b, double x)
    {
        return ContinuedFraction(1, Term);

        (double A, double B) Term(int n)
        {
            var m = n / 2;
            var numerator = n % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m);
            return (numerator * x / ((a + n - 1) * (a + n)), 1);
        }
    }

    /// <summary>first + a1 / (b1 + a2 / (b2 + ...)), by Lentz's method.</summary>
    private static double ContinuedFraction(double first, Func<int, (double A, double B)> terms)
    {
        var value = first;
        var forward = first;
        double backward = 0;
        for (var n = 1; n < MaxTerms; n++)
        {
            var (a, b) = terms(n);
            backward = 1 / AwayFromZero(b + a * backward);
            forward = AwayFromZero(b + a / forward);
            var step = forward * backward;
            value *= step;
            if (!(Math.Abs(step - 1) > 2 * Precision))
                break;
        }

        return value;
    }

    private static double AwayFromZero(double x) => Math.Abs(x) < Tiny ? Tiny : x;
}
