using Archive.Econometrics.Distributions;

namespace Archive.Econometrics.UnitRoots;

/// <summary>MacKinnon's response surfaces for the Dickey-Fuller t statistic: p-values (1994) and critical values (2010).</summary>
internal static class MacKinnon
{
    private static readonly Surface[] Surfaces =
    [
        new(
            -19.04,
            -1.04,
            double.PositiveInfinity,
            [0.6344, 1.2378, 0.032496],
            [0.4797, 0.93557, -0.06999, 0.033066],
            [
                [-2.56574, -2.2358, -3.627],
                [-1.94100, -0.2686, -3.365, 31.223],
                [-1.61682, 0.2656, -2.714, 25.364],
            ]
        ),
        new(
            -18.83,
            -1.61,
            2.74,
            [2.1659, 1.4412, 0.038269],
            [1.7339, 0.93202, -0.12745, -0.010368],
            [
                [-3.43035, -6.5393, -16.786, -79.433],
                [-2.86154, -2.8903, -4.234, -40.040],
                [-2.56677, -1.5384, -2.809],
            ]
        ),
        new(
            -16.18,
            -2.89,
            0.7,
            [3.2512, 1.6047, 0.049588],
            [2.5261, 0.61654, -0.37956, -0.060285],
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
        return statistic < surface.Lowest ? 0
            : statistic > surface.Highest ? 1
            : Normal.Cdf(Polynomial(statistic <= surface.Join ? surface.SmallP : surface.LargeP, statistic));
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

    /// <summary>Two polynomials, joined at one statistic, give the normal quantile of the p-value between the lowest and the highest statistic.</summary>
    private sealed record Surface(
        double Lowest,
        double Join,
        double Highest,
        double[] SmallP,
        double[] LargeP,
        double[][] Critical
    );
}
