using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.UnitRoots;

/// <summary>
/// The test of Kwiatkowski, Phillips, Schmidt and Shin. Its null is stationarity, so a small p-value speaks for a unit
/// root.
/// </summary>
internal static class Kpss
{
    private const int Terms = 100;

    // In the limit the statistic is a weighted sum of squared normals, whose mean is 1/6 about a level and 1/15 about a
    // trend.
    private static readonly LimitDistribution AboutLevel = new(LevelWeights(), Mean: 1.0 / 6);
    private static readonly LimitDistribution AboutTrend = new(TrendWeights(), Mean: 1.0 / 15);

    /// <summary>
    /// Stationarity about a trend, or else about a level. The critical values are those of the authors' table.
    /// </summary>
    public static UnitRootTest Test(double[] series, Deterministic terms, int lags)
    {
        const string Name = "The KPSS test";
        EstimationException.RequireRows(series.Length, lags + 6, Name);
        DesignMatrix.RequireVarying(series);

        var hasTrend = terms == Deterministic.Trend;
        var regressors = DesignMatrix.Powers(series.Length, hasTrend ? 2 : 1);
        var residuals = DesignMatrix.FitForTest(regressors, series, Name).Residuals;
        double partialSum = 0;
        double squares = 0;
        foreach (var residual in residuals)
        {
            partialSum += residual;
            squares += partialSum * partialSum;
        }

        var statistic = squares / series.Length / series.Length / Autocorrelation.LongRunVariance(residuals, lags);
        var critical = hasTrend ? new CriticalValues(0.216, 0.146, 0.119) : new CriticalValues(0.739, 0.463, 0.347);
        return new UnitRootTest(statistic, P(statistic, terms), critical, lags, series.Length);
    }

    public static double P(double statistic, Deterministic terms) =>
        (terms == Deterministic.Trend ? AboutTrend : AboutLevel).Tail(statistic);

    private static double[] LevelWeights() => [.. Enumerable.Range(1, Terms).Select(k => Weight(k * Math.PI))];

    private static double[] TrendWeights()
    {
        var weights = new List<double>();
        for (var k = 1; k <= Terms / 2; k++)
        {
            weights.Add(Weight(2 * k * Math.PI));
            weights.Add(Weight(2 * TangentRoot(k)));
        }

        return [.. weights];
    }

    private static double Weight(double frequency) => 1 / (frequency * frequency);

    /// <summary>The k-th positive root of tan x = x.</summary>
    private static double TangentRoot(int k)
    {
        var pole = (k + 0.5) * Math.PI;
        return pole - 1 / pole - 2 / (3 * pole * pole * pole);
    }

    private sealed record LimitDistribution(double[] Weights, double Mean)
    {
        /// <summary>Barndorff-Nielsen's saddlepoint approximation. The weights left out enter by their mean.</summary>
        public double Tail(double statistic)
        {
            var x = statistic - (Mean - Vectors.Sum(Weights));
            if (x <= 1e-4)
                return 1;

            var pole = 0.5 / Weights[0];
            double CumulantSlope(double at) => Weights.Sum(weight => weight / (1 - 2 * weight * at));
            var saddle = pole - Inversion.FirstPositive(gap => CumulantSlope(pole - gap) <= x);

            // At the mean the formula is 0 / 0, so it is read a little to one side.
            if (Math.Abs(saddle) < 1e-4 * pole)
                return Tail(statistic * 1.001);

            var cumulant = -0.5 * Weights.Sum(weight => PortableMath.Log(1 - 2 * weight * saddle));
            var curvature = 2 * Weights.Sum(weight => PortableMath.Pow(weight / (1 - 2 * weight * saddle), 2));
            var root = Math.Sign(saddle) * Math.Sqrt(2 * (saddle * x - cumulant));
            return Normal.Tail(root + PortableMath.Log(saddle * Math.Sqrt(curvature) / root) / root);
        }
    }
}
