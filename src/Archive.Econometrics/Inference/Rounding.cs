using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Inference;

/// <summary>Tells variation from rounding error, of which MathNet would make a statistic all the same.</summary>
internal static class Rounding
{
    public static bool IsConstant(double[] values) =>
        Vectors.Norm(Vectors.Centre(values)) <= 1e-9 * Vectors.Norm(values);

    public static bool IsExactFit(double[] residuals, double[] target) =>
        Vectors.SumOfSquares(residuals) <= 1e-22 * Vectors.SumOfSquares(target);

    /// <summary>True when what is left of a variance is lost in its rounding, or is no number.</summary>
    public static bool IsNegligible(double remainder, double variance) => !(remainder > 1e-14 * Math.Abs(variance));
}
