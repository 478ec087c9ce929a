using System.Runtime.CompilerServices;
using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regimes;

/// <summary>
/// Hamilton's filter and Kim's smoother for two regimes, started from the long-run probabilities. Its arrays are reused
/// by each run.
/// </summary>
internal sealed class RegimeFilter(Matrix design, double[] target)
{
    private readonly double[] _predicted = new double[target.Length];

    public Regime[] Regimes { get; private set; } = [];

    public double LogLikelihood { get; private set; }

    /// <summary>The probability of regime 0 at each row, given that row and those before.</summary>
    public double[] Filtered { get; } = new double[target.Length];

    /// <summary>The probability of regime 0 at each row, given all rows.</summary>
    public double[] Smoothed { get; } = new double[target.Length];

    /// <summary>By regime.</summary>
    public double[][] Residuals { get; } = [new double[target.Length], new double[target.Length]];

    /// <summary>The expected number of moves from one regime to another, at the index 2 * from + to.</summary>
    public double[] Moves { get; } = new double[4];

    public RegimeFilter Run(params Regime[] regimes)
    {
        Regimes = regimes;
        for (var regime = 0; regime < 2; regime++)
        {
            target.CopyTo(Residuals[regime], 0);
            for (var k = 0; k < design.Columns; k++)
                Vectors.Axpy(-regimes[regime].Coefficients[k], design.Column(k), Residuals[regime]);
        }

        Filter(regimes[0], regimes[1]);
        Smooth(regimes[0].Stay, regimes[1].Stay);
        return this;
    }

    /// <summary>The regimes' probabilities <paramref name="steps"/> rows after the last.</summary>
    public double[] Ahead(int steps)
    {
        var first = Filtered[^1];
        for (var step = 0; step < steps; step++)
            first = Step(first, Regimes[0].Stay, Regimes[1].Stay);

        return [first, 1 - first];
    }

    private static double Step(double first, double stayFirst, double staySecond) =>
        first * (stayFirst + staySecond - 1) + (1 - staySecond);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(Regime first, Regime second)
    {
        var firstLevel = -PortableMath.Log(first.Variance) / 2;
        var secondLevel = -PortableMath.Log(second.Variance) / 2;
        var firstCurve = -0.5 / first.Variance;
        var secondCurve = -0.5 / second.Variance;
        var total = target.Length * Normal.LogDensity(0);
        var firstResiduals = Residuals[0];
        var secondResiduals = Residuals[1];

        // The smoother has not run yet, so its array is free to hold the ratios of the densities.
        var odds = Smoothed;
        for (var t = 0; t < odds.Length; t++)
        {
            // Only the ratio of the densities matters to the probabilities, and bounding it keeps an outlier from
            // giving 0 / 0.
            var logFirst = firstLevel + firstCurve * firstResiduals[t] * firstResiduals[t];
            var logSecond = secondLevel + secondCurve * secondResiduals[t] * secondResiduals[t];
            var gap = Math.Clamp(logFirst - logSecond, -100, 100);
            odds[t] = PortableMath.Exp(gap);
            total += gap == 100 ? logFirst - gap : logSecond;
        }

        var probability = (1 - second.Stay) / (2 - first.Stay - second.Stay);
        double product = 1;
        for (var t = 0; t < odds.Length; t++)
        {
            _predicted[t] = probability;
            var density = probability * odds[t] + (1 - probability);
            var filtered = probability * odds[t] / density;
            Filtered[t] = filtered;
            probability = Step(filtered, first.Stay, second.Stay);

            // The densities are multiplied up, and a logarithm is taken only when the product nears its limits.
            product *= density;
            if (product is > 1e200 or < 1e-200)
            {
                total += PortableMath.Log(product);
                product = 1;
            }
        }

        LogLikelihood = total + PortableMath.Log(product);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(double stayFirst, double staySecond)
    {
        double firstStays = 0;
        double firstLeaves = 0;
        double secondLeaves = 0;
        double secondStays = 0;
        var later = Filtered[^1];
        Smoothed[^1] = later;
        for (var t = Filtered.Length - 2; t >= 0; t--)
        {
            var fromFirstIfFirst = Filtered[t] * stayFirst / _predicted[t + 1];
            var fromFirstIfSecond = Filtered[t] * (1 - stayFirst) / (1 - _predicted[t + 1]);
            firstStays += later * fromFirstIfFirst;
            firstLeaves += (1 - later) * fromFirstIfSecond;
            secondLeaves += later * (1 - Filtered[t]) * (1 - staySecond) / _predicted[t + 1];
            secondStays += (1 - later) * (1 - fromFirstIfSecond);
            later = later * (fromFirstIfFirst - fromFirstIfSecond) + fromFirstIfSecond;
            Smoothed[t] = later;
        }

        Moves[0] = firstStays;
        Moves[1] = firstLeaves;
        Moves[2] = secondLeaves;
        Moves[3] = secondStays;
    }
}
