using Archive.Core;

namespace Archive.Experiments.Scoring;

/// <summary>
/// The cost of hindsight: how scores and ranks differ when the same models are run on later data cut to the same ragged
/// edge.
/// </summary>
internal static class HindsightTable
{
    private static readonly string[] Columns =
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

    /// <summary>
    /// Both runs are scored against the same outcomes, on the origins at which every model has a forecast in both.
    /// </summary>
    public static Table Of(IReadOnlyList<ScoredSample> samples, IEnumerable<ForecastRecorded> hindsight)
    {
        var twins = hindsight.Where(forecast => forecast.Result.Failure is null).ToDictionary(TwinKey);
        var twinned = ScoredSample.Narrow(samples, scored => twins.ContainsKey(TwinKey(scored.Forecast)));
        if (twinned.Length == 0)
        {
            throw new RefusalException(
                "evaluate.no_twin",
                "The two experiments have no scored forecast with the same model, origin, target and period.",
                "Run a copy of the experiment file that differs only in 'name' and 'hindsight'."
            );
        }

        // With the twin as each sample's benchmark, its ratio and test compare the two runs.
        var paired = Array.ConvertAll(twinned, sample => sample.Against(scored => twins[TwinKey(scored.Forecast)]));
        var rmses = paired.ToLookup(
            sample => sample.ComparisonKey,
            sample => (RealTime: sample.Rmse, Hindsight: sample.OfBenchmark().Rmse)
        );
        return ScoreTables.BySample("hindsight", "Real time against hindsight", paired, Columns, sample =>
            Cells(sample, rmses[sample.ComparisonKey])
        );
    }

    private static object?[] Cells(ScoredSample realTime, IEnumerable<(double RealTime, double Hindsight)> rivalRmses)
    {
        var hindsight = realTime.OfBenchmark();
        var rmse = realTime.Rmse;
        var hindsightRmse = hindsight.Rmse;
        var rank = 1 + rivalRmses.Count(rival => rival.RealTime < rmse);
        var hindsightRank = 1 + rivalRmses.Count(rival => rival.Hindsight < hindsightRmse);
        var meanGap = realTime.Mean(scored => Math.Abs(scored.Error - scored.BenchmarkError));
        return
        [
            rmse,
            hindsightRmse,
            realTime.RmseRatio,
            realTime.DieboldMariano()?.P ?? double.NaN,
            rank,
            hindsightRank,
            realTime.Mae,
            hindsight.Mae,
            meanGap,
        ];
    }

    private static object TwinKey(ForecastRecorded forecast) => (forecast.Question, Quantity.Of(forecast));
}
