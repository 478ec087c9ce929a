using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Adjustment;

/// <summary>
/// A series with the mean growth of one series and the fluctuations of another (Duarte, Issler and Spacov, equations 8
/// and 9). All are logs.
/// </summary>
internal sealed record Splice(double TrendGrowth, double CycleGrowth, double[] Values)
{
    /// <summary>It starts at the first value of <paramref name="trend"/>, and so ends at its last.</summary>
    public static Splice Of(double[] trend, double[] cycle)
    {
        EstimationException.RequireRows(trend.Length, 3, "Splicing");

        var trendGrowth = Vectors.Mean(DesignMatrix.Differences(trend));
        var cycleGrowth = Vectors.Mean(DesignMatrix.Differences(cycle));
        var extraGrowth = trendGrowth - cycleGrowth;
        double[] values = [.. cycle.Select((value, t) => trend[0] + extraGrowth * t + (value - cycle[0]))];
        return new(trendGrowth, cycleGrowth, values);
    }
}
