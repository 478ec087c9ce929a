using System.Runtime.CompilerServices;

namespace Archive.Econometrics.Dating;

/// <summary>
/// The centred moving averages of the Bry-Boschan procedure. A series is extended at each end by its mean change over
/// the nearest four rows.
/// </summary>
internal static class Smoothing
{
    private const int EndRows = 4;
    private static readonly double[] SpencerWeights = [-3, -6, -5, 3, 21, 46, 67, 74, 67, 46, 21, 3, -5, -6, -3];

    /// <summary>Spencer's 15-term curve, which leaves a cubic unchanged.</summary>
    public static double[] Spencer(double[] series) => Filter(series, SpencerWeights, 320);

    /// <summary>An even span is centred by halving the weights at its two ends.</summary>
    public static double[] Average(double[] series, int span)
    {
        var weights = Enumerable.Repeat(1.0, span / 2 * 2 + 1).ToArray();
        if (span % 2 == 0)
        {
            weights[0] = 0.5;
            weights[^1] = 0.5;
        }

        return Filter(series, weights, span);
    }

    private static double[] Filter(double[] series, double[] weights, double total)
    {
        var last = series.Length - 1;
        var half = weights.Length / 2;
        var firstSlope = (series[EndRows] - series[0]) / EndRows;
        var lastSlope = (series[last] - series[last - EndRows]) / EndRows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Extended(int row)
        {
            if (row < 0)
                return series[0] + row * firstSlope;
            if (row > last)
                return series[last] + (row - last) * lastSlope;

            return series[row];
        }

        var smooth = new double[series.Length];
        for (var t = 0; t <= last; t++)
        {
            var sum = 0.0;
            for (var j = 0; j < weights.Length; j++)
                sum += weights[j] * Extended(t + j - half);

            smooth[t] = sum / total;
        }

        return smooth;
    }
}
