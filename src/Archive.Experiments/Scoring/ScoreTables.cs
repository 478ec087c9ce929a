using Archive.Core;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Contracts;

namespace Archive.Experiments.Scoring;

/// <summary>The tables of an evaluation by horizon. A statistic that the sample cannot support is left empty.</summary>
internal static class ScoreTables
{
    private static readonly int[] Intervals = [50, 80, 90, 95];

    public static ModelScore[] Scores(IReadOnlyList<ScoredSample> samples, string truth) =>
        [
            .. samples.Select(sample => new ModelScore(
                sample.Model,
                sample.Horizon,
                sample.Cases.Count,
                sample.Rmse,
                sample.Mae,
                sample.RmseRatio,
                DieboldMarianoP: sample.DieboldMariano?.P ?? double.NaN,
                Bias: sample.Mean(one => -one.Error),
                sample.Dropped.Total,
                truth,
                sample.Quantity.Target,
                sample.Quantity.Transform
            )),
        ];

    public static Table Tests(IReadOnlyList<ScoredSample> samples, Func<Quantity, Outcomes> outcomesOf)
    {
        var confidence = ConfidenceSets(samples);
        string[] columns =
        [
            "periods",
            "mae_ratio",
            "dm",
            "dm_p",
            "cw",
            "cw_p",
            "mz_intercept",
            "mz_slope",
            "mz_p",
            "direction",
            "pt_p",
            "mcs_p",
        ];
        return Of("tests", "Tests", samples, columns, sample =>
        {
            var last = sample.Last;
            var outcomes = outcomesOf(sample.Quantity);
            var accuracy = sample.DieboldMariano;
            var nested = sample.HasRival
                ? EqualAccuracy.ClarkWest(
                    sample.ByPeriod(one =>
                        EqualAccuracy.AdjustedGain(
                            one.Outcome.Value,
                            one.Benchmark!.Result.Value,
                            one.Forecast.Result.Value
                        )
                    ),
                    sample.Steps
                )
                : null;
            var efficiency = MincerZarnowitz.Test(
                [.. last.Select(one => one.Outcome.Value)],
                [.. last.Select(one => one.Forecast.Result.Value)],
                sample.Steps
            );
            var calls = Calls(sample.Cases, outcomes);
            double?[] statistics =
            [
                sample.MaeRatio,
                accuracy?.Statistic,
                accuracy?.P,
                nested?.Statistic,
                nested?.P,
                efficiency?.Intercept,
                efficiency?.Slope,
                efficiency?.Verdict.P,
                (double)calls.Count(call => call.Happened == call.Called) / calls.Length,
                PesaranTimmermann.Test(Calls(last, outcomes))?.P,
                confidence.GetValueOrDefault(sample, double.NaN),
            ];
            return [last.Length, .. statistics.Select(statistic => (object)(statistic ?? double.NaN))];
        });
    }

    /// <summary>Scores the quantiles, on the comparisons in which every model that gives any has them.</summary>
    public static Table Densities(IReadOnlyList<ScoredSample> samples)
    {
        var cut = ScoredSample.Narrow(samples, one => one.Forecast.Result.Quantiles.Count > 0);
        return Of(
            "densities",
            "Quantile forecasts",
            cut,
            ["pinball", "crps", .. Intervals.Select(percent => $"coverage_{percent}")],
            sample =>
                [
                    sample.Mean(one =>
                        one.Forecast.Result.Quantiles.Average(quantile =>
                            QuantileScores.Pinball(quantile.Level, quantile.Value, one.Outcome.Value)
                        )
                    ),
                    sample.Mean(one => QuantileScores.Crps(Levels(one), Values(one), one.Outcome.Value)),
                    .. Intervals.Select(percent => (object)sample.Mean(one => Covers(one, percent))),
                ]
        );
    }

    public static Table Dropped(IReadOnlyList<ScoredSample> samples) =>
        Of(
            "dropped",
            "Forecasts not scored",
            [.. samples.Where(sample => sample.Dropped.Total > 0)],
            ["failed", "late", "no_outcome", "back_history", "unmatched"],
            sample =>
                [
                    sample.Dropped.Failed,
                    sample.Dropped.Late,
                    sample.Dropped.NoOutcome,
                    sample.Dropped.BackHistory,
                    sample.Dropped.Unmatched,
                ]
        );

    /// <summary>A row for each sample: model, horizon and n, then the given columns, then the target and its transform.</summary>
    public static Table Of(
        string name,
        string title,
        IReadOnlyList<ScoredSample> samples,
        string[] columns,
        Func<ScoredSample, object?[]> cells
    ) =>
        new(
            name,
            ["model", "horizon", "n", .. columns, "target", "transform"],
            [
                .. samples.Select(sample =>
                    (object?[])
                        [
                            sample.Model,
                            sample.Horizon,
                            sample.Cases.Count,
                            .. cells(sample),
                            sample.Quantity.Target,
                            sample.Quantity.Transform,
                        ]
                ),
            ]
        )
        {
            Title = title,
        };

    /// <summary>Whether the outcome, and the forecast, lay above the last value known at the origin. None for a model that never foresees a change.</summary>
    private static (bool Happened, bool Called)[] Calls(IEnumerable<Scored> cases, Outcomes outcomes)
    {
        var moves = cases
            .Select(one =>
                (
                    one.Outcome.Value,
                    Forecast: one.Forecast.Result.Value,
                    Last: outcomes.LastKnown(one.Outcome.Period, one.Forecast.Origin)
                )
            )
            .Where(move => !double.IsNaN(move.Last))
            .ToArray();
        return moves.All(move => move.Forecast == move.Last)
            ? []
            : [.. moves.Select(move => (move.Value > move.Last, move.Forecast > move.Last))];
    }

    private static Dictionary<ScoredSample, double> ConfidenceSets(IReadOnlyList<ScoredSample> samples)
    {
        var pValues = new Dictionary<ScoredSample, double>(ReferenceEqualityComparer.Instance);
        foreach (var rivals in samples.Where(sample => sample.IsCommon).GroupBy(sample => sample.Heat))
        {
            double[][] losses = [.. rivals.Select(sample => sample.ByPeriod(one => one.Error * one.Error))];
            if (losses.Length < 2 || losses[0].Length < ModelConfidenceSet.MinOutcomes)
                continue;
            foreach (
                var (sample, p) in rivals.Zip(ModelConfidenceSet.PValues(losses, rivals.First().Steps, new Rng(0)))
            )
                pValues[sample] = p;
        }
        return pValues;
    }

    private static double[] Levels(Scored one) => [.. one.Forecast.Result.Quantiles.Select(quantile => quantile.Level)];

    private static double[] Values(Scored one) => [.. one.Forecast.Result.Quantiles.Select(quantile => quantile.Value)];

    private static double Covers(Scored one, int percent) =>
        (
            QuantileScores.At(Levels(one), Values(one), 0.5 - percent / 200.0),
            QuantileScores.At(Levels(one), Values(one), 0.5 + percent / 200.0)
        )
            is ({ } low, { } high)
            ? low <= one.Outcome.Value && one.Outcome.Value <= high
                ? 1
                : 0
            : double.NaN;
}
