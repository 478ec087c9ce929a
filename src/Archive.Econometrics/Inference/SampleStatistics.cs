using Archive.Econometrics.Numerics;
using MathNet.Numerics.Statistics;

namespace Archive.Econometrics.Inference;

/// <summary>
/// Summaries of a sample, from MathNet; NaN where it is too short. Means are left to <see cref="Vectors.Mean"/>:
/// MathNet's running mean gives 1e-17 for errors that cancel, and 0.49999999999999994 for a share of one half.
/// </summary>
internal static class SampleStatistics
{
    public static double Min(double[] values) => ArrayStatistics.Minimum(values);

    public static double Max(double[] values) => ArrayStatistics.Maximum(values);

    public static double Median(IEnumerable<double> values) => ArrayStatistics.MedianInplace(values.ToArray());

    /// <summary>With divisor n - 1. The values are centred first, which keeps the digits of a small spread.</summary>
    public static double StandardDeviation(double[] values)
    {
        double n = values.Length;
        return ArrayStatistics.RootMeanSquare(Vectors.Centre(values)) * Math.Sqrt(n / (n - 1));
    }
}
