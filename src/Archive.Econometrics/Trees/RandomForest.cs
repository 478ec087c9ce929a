using System.Collections.Concurrent;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>Breiman's random forest for regression, on block bootstrap samples.</summary>
internal sealed record RandomForest(int Trees = 500, int BlockLength = 5)
{
    public TreeRules Rules { get; init; } = new();

    /// <summary>Grows nothing yet. Tree t's draws depend only on the generator's key and on t.</summary>
    public PlantedForest Plant(TrainingSet data, Rng rng) => new(this, data, rng);
}

/// <summary>
/// A forest whose nodes are grown when first needed. Its predictions and its small trees share the nodes near the roots, which are the dearest.
/// </summary>
internal sealed class PlantedForest(RandomForest forest, TrainingSet data, Rng rng)
{
    private readonly ConcurrentDictionary<ulong, Split?> _known = new();

    /// <summary>The prediction for one row, growing only the branch of each tree that holds it.</summary>
    public double Predict(double[] row, int threads = 1) =>
        Vectors.Mean(
            ForEachTree(threads, _known, (grower, sample, draws) => grower.PredictAlongBranch(sample, draws, row))
        );

    /// <summary>Every tree in full.</summary>
    public GrownForest Grow(int threads = 1) =>
        new(
            data,
            ForEachTree(threads, known: null, (grower, sample, draws) => (grower.Grow(sample, draws), sample, draws))
        );

    /// <summary>
    /// RF/OLS of Medeiros, Vasconcelos, Veiga and Zilberman: the average of one regression for each tree of at most <paramref name="leaves"/> leaves,
    /// on its own sample and the columns that it splits on.
    /// </summary>
    public AveragedFit FitLinear(int leaves, int threads = 1) =>
        AveragedFit.Of(data, ForEachTree(threads, _known, (grower, sample, draws) =>
            {
                var columns = grower.Grow(sample, draws, leaves).Splits.Select(split => split.Column).Distinct();

                // A regression with as many columns as distinct rows would only reproduce them.
                return new ResampledRegression(data, sample, [.. columns.Take(sample.Rows.Length / 2)]).Fit;
            }));

    private T[] ForEachTree<T>(
        int threads,
        ConcurrentDictionary<ulong, Split?>? known,
        Func<TreeGrower, Resample, Rng, T> work
    )
    {
        var results = new T[forest.Trees];
        Parallelism.For(
            forest.Trees,
            threads,
            () => new TreeGrower(data, forest.Rules, known),
            (tree, grower) =>
            {
                var draws = rng.Fork(tree);
                results[tree] = work(grower, Resample.Draw(data.Rows, forest.BlockLength, draws), draws);
            }
        );
        return results;
    }
}
