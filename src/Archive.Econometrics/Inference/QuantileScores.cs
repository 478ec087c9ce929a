namespace Archive.Econometrics.Inference;

/// <summary>Scores of a forecast given as quantiles, by rising level.</summary>
internal static class QuantileScores
{
    public static double Pinball(double level, double quantile, double actual) =>
        (level - (actual < quantile ? 1 : 0)) * (actual - quantile);

    /// <summary>
    /// The continuous ranked probability score, as twice the integral of the pinball loss, each quantile standing for
    /// the levels nearest to it. For m draws placed at the levels (i - 1/2) / m it is exactly the score of their
    /// empirical distribution.
    /// </summary>
    public static double Crps(ReadOnlySpan<double> levels, ReadOnlySpan<double> quantiles, double actual)
    {
        var sum = 0.0;
        var from = 0.0;
        for (var i = 0; i < levels.Length; i++)
        {
            var to = i + 1 < levels.Length ? (levels[i] + levels[i + 1]) / 2 : 1;
            sum += (to - from) * Pinball(levels[i], quantiles[i], actual);
            from = to;
        }

        return 2 * sum;
    }

    /// <summary>
    /// The quantile at a level, by a straight line between its neighbours. Null outside the levels given.
    /// </summary>
    public static double? At(ReadOnlySpan<double> levels, ReadOnlySpan<double> quantiles, double level)
    {
        for (var i = 0; i < levels.Length; i++)
        {
            if (Math.Abs(levels[i] - level) < 1e-9)
                return quantiles[i];

            if (!(levels[i] > level))
                continue;

            if (i == 0)
                return null;

            var rise = quantiles[i] - quantiles[i - 1];
            return quantiles[i - 1] + rise * (level - levels[i - 1]) / (levels[i] - levels[i - 1]);
        }

        return null;
    }
}
