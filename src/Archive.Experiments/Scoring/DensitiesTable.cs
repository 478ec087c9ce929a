using Archive.Core;
using Archive.Econometrics.Inference;

namespace Archive.Experiments.Scoring;

/// <summary>Scores the quantiles, on the comparisons in which every model that gives any has them.</summary>
internal static class DensitiesTable
{
    private static readonly int[] IntervalPercents = [50, 80, 90, 95];

    public static Table Of(IReadOnlyList<ScoredSample> samples)
    {
        var withQuantiles = ScoredSample.Narrow(samples, scored => scored.Forecast.Result.Quantiles.Count > 0);
        string[] columns = ["pinball", "crps", .. IntervalPercents.Select(percent => $"coverage_{percent}")];
        return ScoreTables.BySample("densities", "Quantile forecasts", withQuantiles, columns, Cells);
    }

    private static object?[] Cells(ScoredSample sample)
    {
        var coverages = IntervalPercents.Select(percent => (object)sample.Mean(scored => Coverage(scored, percent)));
        return [sample.Mean(MeanPinball), sample.Mean(Crps), .. coverages];
    }

    private static double MeanPinball(ScoredForecast scored) =>
        scored.Forecast.Result.Quantiles.Average(quantile =>
            QuantileScores.Pinball(quantile.Level, quantile.Value, scored.Actual)
        );

    private static double Crps(ScoredForecast scored) =>
        QuantileScores.Crps(Levels(scored), Values(scored), scored.Actual);

    /// <summary>1 if the central interval holds the outcome, 0 if not, and NaN if the levels do not reach it.</summary>
    private static double Coverage(ScoredForecast scored, int percent)
    {
        var levels = Levels(scored);
        var values = Values(scored);
        var low = QuantileScores.At(levels, values, 0.5 - percent / 200.0);
        var high = QuantileScores.At(levels, values, 0.5 + percent / 200.0);
        if (low is null || high is null)
            return double.NaN;

        return low <= scored.Actual && scored.Actual <= high ? 1 : 0;
    }

    private static double[] Levels(ScoredForecast scored) =>
        [.. scored.Forecast.Result.Quantiles.Select(quantile => quantile.Level)];

    private static double[] Values(ScoredForecast scored) =>
        [.. scored.Forecast.Result.Quantiles.Select(quantile => quantile.Value)];
}
