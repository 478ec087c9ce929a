using Archive.Core;

namespace Archive.Experiments.Scoring;

/// <summary>The cost of hindsight: how scores and ranks differ when the same models are run on later data cut to the same ragged edge.</summary>
internal static class HindsightTable
{
    /// <summary>Both runs are scored against the same outcomes, on the origins at which every model has a forecast in both.</summary>
    public static Table Of(IReadOnlyList<ScoredSample> samples, IEnumerable<ForecastRecorded> hindsight)
    {
        var twins = hindsight.Where(forecast => forecast.Result.Failure is null).ToDictionary(Question);
        var twinned = ScoredSample.Narrow(samples, one => twins.ContainsKey(Question(one.Forecast)));
        if (twinned.Length == 0)
        {
            throw new RefusalException(
                "evaluate.no_twin",
                "The two experiments have no scored forecast with the same model, origin, target and period.",
                "Run a copy of the experiment file that differs only in 'name' and 'hindsight'."
            );
        }

        // With the twin as each sample's benchmark, its ratio and test compare the two runs.
        ScoredSample[] paired =
        [
            .. twinned.Select(sample =>
                sample with
                {
                    Cases = [.. sample.Cases.Select(one => one with { Benchmark = twins[Question(one.Forecast)] })],
                }
            ),
        ];
        var ranked = paired.ToLookup(
            sample => sample.Heat,
            sample => (RealTime: sample.Rmse, Hindsight: sample.OfBenchmark().Rmse)
        );
        string[] columns =
        [
            "rmse",
            "hindsight_rmse",
            "rmse_ratio",
            "dm_p",
            "rank",
            "hindsight_rank",
            "mae",
            "hindsight_mae",
            "mean_forecast_gap",
        ];
        return ScoreTables.Of("hindsight", "Real time against hindsight", paired, columns, sample =>
        {
            var rmse = sample.Rmse;
            var later = sample.OfBenchmark();
            return
            [
                rmse,
                later.Rmse,
                sample.RmseRatio,
                sample.DieboldMariano?.P ?? double.NaN,
                1 + ranked[sample.Heat].Count(other => other.RealTime < rmse),
                1 + ranked[sample.Heat].Count(other => other.Hindsight < later.Rmse),
                sample.Mae,
                later.Mae,
                sample.Mean(one => Math.Abs(one.Error - one.BenchmarkError)),
            ];
        });
    }

    private static object Question(ForecastRecorded forecast) => (forecast.Question, Quantity.Of(forecast));
}
