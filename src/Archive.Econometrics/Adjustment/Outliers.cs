using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Adjustment;

/// <summary>Stock and Watson's treatment of outliers in a stationary series. NaN is a gap, and stays one.</summary>
internal static class Outliers
{
    public const double DefaultRanges = 6;
    private const int Neighbours = 5;

    /// <summary>
    /// The rows further from the median than so many interquartile ranges; none where that range is zero, as for a rate
    /// that seldom moves.
    /// </summary>
    public static int[] Find(double[] series, double ranges = DefaultRanges)
    {
        double[] values = [.. series.Where(double.IsFinite)];
        if (values.Length == 0)
            return [];

        var median = Vectors.Median(values);
        var interquartileRange = Vectors.Quantile(values, 0.75) - Vectors.Quantile(values, 0.25);
        var limit = ranges * interquartileRange;
        bool IsOutlier(int row) => limit > 0 && Math.Abs(series[row] - median) > limit;
        return [.. Enumerable.Range(0, series.Length).Where(IsOutlier)];
    }

    /// <summary>
    /// A copy with each outlier replaced by the median of the five treated values before it, or by the series' median
    /// if none comes before.
    /// </summary>
    public static double[] Replace(double[] series, double ranges = DefaultRanges)
    {
        double[] treated = [.. series];
        foreach (var row in Find(series, ranges))
        {
            double[] before = [.. treated[..row].Where(double.IsFinite).TakeLast(Neighbours)];
            treated[row] = Vectors.Median(before.Length > 0 ? before : [.. series.Where(double.IsFinite)]);
        }

        return treated;
    }
}
