using Archive.Econometrics.Distributions;

namespace Archive.Econometrics.UnitRoots;

/// <summary>
/// MacKinnon's response surfaces for the Dickey-Fuller t statistic: p-values (1994) and critical values (2010).
/// </summary>
internal static class MacKinnon
{
    // In the order of Deterministic: no terms, a constant, a trend.
    private static readonly Surface[] Surfaces =
    [
        new(
            Lowest: -19.04,
            Join: -1.04,
            Highest: double.PositiveInfinity,
            SmallP: [0.6344, 1.2378, 0.032496],
            LargeP: [0.4797, 0.93557, -0.06999, 0.033066],
            Critical:
            [
                [-2.56574, -2.2358, -3.627],
                [-1.94100, -0.2686, -3.365, 31.223],
                [-1.61682, 0.2656, -2.714, 25.364],
            ]
        ),
        new(
            Lowest: -18.83,
            Join: -1.61,
            Highest: 2.74,
            SmallP: [2.1659, 1.4412, 0.038269],
            LargeP: [1.7339, 0.93202, -0.12745, -0.010368],
            Critical:
            [
                [-3.43035, -6.5393, -16.786, -79.433],
                [-2.86154, -2.8903, -4.234, -40.040],
                [-2.56677, -1.5384, -2.809],
            ]
        ),
        new(
            Lowest: -16.18,
            Join: -2.89,
            Highest: 0.7,
            SmallP: [3.2512, 1.6047, 0.049588],
            LargeP: [2.5261, 0.61654, -0.37956, -0.060285],
            Critical:
            [
                [-3.95877, -9.0531, -28.428, -134.155],
                [-3.41049, -4.3904, -9.036, -45.374],
                [-3.12705, -2.5856, -3.925, -22.380],
            ]
        ),
    ];

    public static double P(double statistic, Deterministic terms)
    {
        var surface = Surfaces[(int)terms];
        if (statistic < surface.Lowest)
            return 0;

        if (statistic > surface.Highest)
            return 1;

        var coefficients = statistic <= surface.Join ? surface.SmallP : surface.LargeP;
        return Normal.Cdf(Polynomial(coefficients, statistic));
    }

    public static CriticalValues Critical(Deterministic terms, int rows)
    {
        var levels = Surfaces[(int)terms].Critical;
        return new(
            Polynomial(levels[0], 1.0 / rows),
            Polynomial(levels[1], 1.0 / rows),
            Polynomial(levels[2], 1.0 / rows)
        );
    }

    private static double Polynomial(double[] coefficients, double x) =>
        Enumerable.Reverse(coefficients).Aggregate(0.0, (sum, next) => sum * x + next);

    /// <summary>
    /// Two polynomials, joined at one statistic, give the normal quantile of the p-value between the lowest and the
    /// highest statistic.
    /// </summary>
    private sealed record Surface(
        double Lowest,
        double Join,
        double Highest,
        double[] SmallP,
        double[] LargeP,
        double[][] Critical
    );
}
