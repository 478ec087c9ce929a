using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Ensembles;

/// <summary>
/// Bagged pre-test regressions: on each block bootstrap sample, keep the columns whose |t| exceeds
/// <paramref name="Threshold"/>, refit on those, and average. No regression has more than
/// <paramref name="MaxPredictors"/> columns (by default a fifth of the rows). With more columns than that, they are
/// tested in ten or more random groups, and of those that pass the ones with the largest |t| are kept.
/// </summary>
internal sealed record Bagging(
    int Samples = 100,
    int BlockLength = 5,
    double Threshold = 1.96,
    int? MaxPredictors = null
)
{
    private const int MinGroups = 10;
    private const int RowsPerPredictor = 5;

    public AveragedFit Fit(TrainingSet data, Rng rng, int threads = 1)
    {
        var limit = Math.Min(MaxPredictors ?? Math.Max(1, data.Rows / RowsPerPredictor), data.Columns);
        EstimationException.RequireRows(data.Rows, 2 * limit + 2, $"Bagging with {limit} predictors at a time");

        var fits = new SubsetFit[Samples];
        Parallelism.For(Samples, threads, index =>
        {
            var draws = rng.Fork(index);
            var sample = BootstrapSample.Draw(data.Rows, BlockLength, draws);
            var kept = Pretest(data, sample, limit, draws);
            fits[index] = new ResampledRegression(data, sample, kept).Fit;
        });
        return AveragedFit.Of(data, fits);
    }

    private int[] Pretest(TrainingSet data, BootstrapSample sample, int limit, Rng rng)
    {
        int[] columns = [.. Enumerable.Range(0, data.Columns)];
        var groups = data.Columns <= limit ? 1 : Math.Max(MinGroups, (data.Columns + limit - 1) / limit);
        if (groups > 1)
            rng.Shuffle(columns.AsSpan());

        var passed = new List<(int Column, double Size)>();
        for (var group = 0; group < groups; group++)
        {
            var start = group * columns.Length / groups;
            var end = (group + 1) * columns.Length / groups;
            var members = columns[start..end];
            var statistics = new ResampledRegression(data, sample, members).TStatistics();
            for (var k = 0; k < members.Length; k++)
                if (Math.Abs(statistics[k]) > Threshold)
                    passed.Add((members[k], Math.Abs(statistics[k])));
        }

        var strongest = passed.OrderByDescending(test => test.Size).Take(limit);
        return [.. strongest.Select(test => test.Column)];
    }
}
