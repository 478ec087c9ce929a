namespace Archive.Econometrics.Numerics;

/// <summary>
/// Elementary functions built only from operations that IEEE 754 fixes, good to a few units in the last place.
/// The C library behind <see cref="Math"/> picks its code by processor, so its last bit cannot be replayed.
/// </summary>
internal static class PortableMath
{
    // Each constant is split into the nearest double and what that leaves over.
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Rest = 2.3190468138462996e-17;
    private const double HalfPi = Math.PI / 2;
    private const double HalfPiRest = 6.123233995736766e-17;
    private const double HalfPiLast = -1.4973849048591698e-33;
    private const double Sqrt2 = 1.4142135623730951;

    // The exponential of anything further from zero overflows or underflows.
    private const double MaxExpArgument = 746;

    private static ReadOnlySpan<double> OddReciprocals =>
        [1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21, 1.0 / 23];

    private static ReadOnlySpan<double> FactorialReciprocalsFromTwo =>
        [
            1.0 / 2,
            1.0 / 6,
            1.0 / 24,
            1.0 / 120,
            1.0 / 720,
            1.0 / 5040,
            1.0 / 40320,
            1.0 / 362880,
            1.0 / 3628800,
            1.0 / 39916800,
            1.0 / 479001600,
            1.0 / 6227020800,
        ];

    public static double Log(double x)
    {
        if (!(x > 0))
            return x == 0 ? double.NegativeInfinity : double.NaN;

        if (double.IsPositiveInfinity(x))
            return x;

        var exponent = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -exponent);
        if (mantissa > Sqrt2)
        {
            mantissa /= 2;
            exponent++;
        }

        // log(1 + f) = 2 atanh(s) and 2 s = f - s f, which keeps the leading term exact.
        var f = mantissa - 1;
        var s = f / (2 + f);
        var correction = s * (f - 2 * s * s * Polynomial(OddReciprocals, s * s));
        return Math.FusedMultiplyAdd(exponent, Ln2, f - (correction - exponent * Ln2Rest));
    }

    public static double Log1p(double x)
    {
        var sum = 1 + x;
        if (!(sum > 0 && double.IsFinite(sum)))
            return Log(sum);

        var roundingError = x - (sum - 1);
        return Log(sum) + roundingError / sum;
    }

    public static double Exp(double x)
    {
        if (!(Math.Abs(x) < MaxExpArgument))
        {
            if (double.IsNaN(x))
                return double.NaN;

            return x > 0 ? double.PositiveInfinity : 0;
        }

        var doublings = Math.Round(x * (1 / Ln2));
        var rest = Math.FusedMultiplyAdd(-doublings, Ln2, x) - doublings * Ln2Rest;
        var expOfRest = 1 + Math.FusedMultiplyAdd(rest * rest, Polynomial(FactorialReciprocalsFromTwo, rest), rest);
        return Math.ScaleB(expOfRest, (int)doublings);
    }

    /// <summary>
    /// Whole powers are repeated products, so any base may have them. Otherwise the error grows with the logarithm of
    /// the result.
    /// </summary>
    public static double Pow(double x, double power)
    {
        if (!double.IsInteger(power) || Math.Abs(power) > int.MaxValue)
            return Exp(power * Log(x));

        var result = 1.0;
        for (var bits = (int)Math.Abs(power); bits > 0; bits >>= 1)
        {
            if ((bits & 1) == 1)
                result *= x;

            x *= x;
        }

        return power < 0 ? 1 / result : result;
    }

    public static double Sin(double x) => Sine(x, quarterTurnsAhead: 0);

    public static double Cos(double x) => Sine(x, quarterTurnsAhead: 1);

    private static double Sine(double x, int quarterTurnsAhead)
    {
        var turns = Math.Round(x / HalfPi);
        var roughRest = Math.FusedMultiplyAdd(-turns, HalfPi, x);
        var rest = Math.FusedMultiplyAdd(-turns, HalfPiRest, roughRest) - turns * HalfPiLast;
        var quadrant = ((long)turns + quarterTurnsAhead) & 3;
        var isCosine = (quadrant & 1) == 1;

        // Taylor's series, nested from its last term inwards.
        var series = 1.0;
        for (var n = isCosine ? 18 : 19; n > 1; n -= 2)
            series = 1 - series * rest * rest / (n * (n - 1));

        var value = isCosine ? series : rest * series;
        return quadrant < 2 ? value : -value;
    }

    private static double Polynomial(ReadOnlySpan<double> coefficients, double x)
    {
        var sum = coefficients[^1];
        for (var i = coefficients.Length - 2; i >= 0; i--)
            sum = Math.FusedMultiplyAdd(sum, x, coefficients[i]);

        return sum;
    }
}
