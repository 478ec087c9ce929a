using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests.Analyses;

internal static class SyntheticSeries
{
    /// <summary>An AR(1) with standard normal shocks, which by default is a random walk.</summary>
    public static double[] Walk(Rng rng, int rows, double persistence = 1, double level = 0)
    {
        var values = new double[rows];
        for (var t = 0; t < rows; t++)
        {
            level = persistence * level + rng.NextNormal();
            values[t] = level;
        }

        return values;
    }

    /// <summary>Rises by 1 a period, but falls by 1 from each odd-numbered turn to the next.</summary>
    public static double[] Zigzag(int rows, params int[] turns)
    {
        var values = new double[rows];
        var level = 100.0;
        for (var t = 0; t < rows; t++)
        {
            var turnsPassed = turns.Count(turn => turn < t);
            level += turnsPassed % 2 == 0 ? 1 : -1;
            values[t] = level;
        }

        return values;
    }
}
