using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>Breiman's random forest for regression, on block bootstrap samples. Tree t's draws depend only on the generator's key and on t.</summary>
internal sealed record RandomForest(int Trees = 500, int BlockLength = 5)
{
    public TreeRules Rules { get; init; } = new();

    /// <summary>The forest's prediction for one row, growing only the branch of each tree that holds it.</summary>
    public double Predict(TrainingSet data, double[] row, Rng rng, int threads = 1) =>
        Vectors.Mean(ForEachTree(data, rng, threads, (grower, sample, draws) => grower.PredictAlongBranch(sample, draws, row)));

    /// <summary>Every tree in full.</summary>
    public GrownForest Grow(TrainingSet data, Rng rng, int threads = 1) =>
        new(data, ForEachTree(data, rng, threads, (grower, sample, draws) => (grower.Grow(sample, draws), sample, draws)));

    /// <summary>
    /// RF/OLS of Medeiros, Vasconcelos, Veiga and Zilberman: the average of one regression for each tree of at most <paramref name="leaves"/> leaves,
    /// on its own sample and the columns that it splits on.
    /// </summary>
    public AveragedFit FitLinear(TrainingSet data, int leaves, Rng rng, int threads = 1) =>
        AveragedFit.Of(data, ForEachTree(data, rng, threads, (grower, sample, draws) =>
        {
            var columns = grower.Grow(sample, draws, leaves).Splits.Select(split => split.Column).Distinct();

            // A regression with as many columns as distinct rows would only reproduce them.
            return new ResampledRegression(data, sample, [.. columns.Take(sample.Rows.Length / 2)]).Fit;
        }));

    private T[] ForEachTree<T>(TrainingSet data, Rng rng, int threads, Func<TreeGrower, Resample, Rng, T> work)
    {
        var results = new T[Trees];
        Parallelism.For(Trees, threads, () => new TreeGrower(data, Rules), (tree, grower) =>
        {
            var draws = rng.Fork(tree);
            results[tree] = work(grower, Resample.Draw(data.Rows, BlockLength, draws), draws);
        });
        return results;
    }
}
