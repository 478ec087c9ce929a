using Archive.Core;
using Archive.Experiments.Contracts;

namespace Archive.Experiments.Scoring;

/// <summary>The tables of an evaluation by horizon. A statistic that the sample cannot support is left empty.</summary>
internal static class ScoreTables
{
    public static ModelScore[] Scores(IReadOnlyList<ScoredSample> samples, string truth) =>
        [.. samples.Select(sample => Score(sample, truth))];

    public static Table Dropped(IReadOnlyList<ScoredSample> samples)
    {
        var withDrops = samples.Where(sample => sample.Dropped.Total > 0);
        string[] columns = ["failed", "late", "no_outcome", "back_history", "unmatched"];
        return BySample("dropped", "Forecasts not scored", withDrops, columns, sample => Cells(sample.Dropped));
    }

    /// <summary>
    /// A row for each sample: model, horizon and n, then the given columns, then the target and its transform.
    /// </summary>
    public static Table BySample(
        string name,
        Sentence title,
        IEnumerable<ScoredSample> samples,
        string[] columns,
        Func<ScoredSample, object?[]> cellsOf
    )
    {
        var rows = new List<object?[]>();
        foreach (var sample in samples)
        {
            var quantity = sample.Quantity;
            rows.Add([
                sample.Model,
                sample.Horizon,
                sample.Cases.Count,
                .. cellsOf(sample),
                quantity.Target,
                quantity.Transform,
            ]);
        }

        return new Table(name, ["model", "horizon", "n", .. columns, "target", "transform"], rows) { Title = title };
    }

    private static ModelScore Score(ScoredSample sample, string truth) =>
        new(
            sample.Model,
            sample.Horizon,
            sample.Cases.Count,
            sample.Rmse,
            sample.Mae,
            sample.RmseRatio,
            DieboldMarianoP: sample.DieboldMariano()?.P ?? double.NaN,
            sample.Bias,
            sample.Dropped.Total,
            truth,
            sample.Quantity.Target,
            sample.Quantity.Transform
        );

    private static object?[] Cells(DropCounts dropped) =>
        [dropped.Failed, dropped.Late, dropped.NoOutcome, dropped.BackHistory, dropped.Unmatched];
}
