using System.Collections.Concurrent;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>
/// A forest whose nodes are grown when first needed. Its predictions and its small trees share the nodes near the
/// roots, which are the costliest.
/// </summary>
internal sealed class PlantedForest(RandomForest forest, TrainingSet data, Rng rng)
{
    private readonly ConcurrentDictionary<ulong, Split?> _knownSplits = new();

    /// <summary>The prediction for one row, growing only the branch of each tree that holds it.</summary>
    public double Predict(double[] row, int threads = 1)
    {
        var predictions = ForEachTree(threads, _knownSplits, (grower, sample, draws) =>
            grower.PredictAlongBranch(sample, draws, row)
        );
        return Vectors.Mean(predictions);
    }

    /// <summary>Every tree in full.</summary>
    public GrownForest Grow(int threads = 1)
    {
        var trees = ForEachTree(threads, knownSplits: null, (grower, sample, draws) =>
            new GrownTree(grower.Grow(sample, draws), sample, draws)
        );
        return new GrownForest(data, trees);
    }

    /// <summary>
    /// RF/OLS of Medeiros, Vasconcelos, Veiga and Zilberman: the average of one regression for each tree of at most
    /// <paramref name="leaves"/> leaves, on its own sample and the columns that it splits on.
    /// </summary>
    public AveragedFit FitLinear(int leaves, int threads = 1)
    {
        return AveragedFit.Of(data, ForEachTree(threads, _knownSplits, FitOnSplitColumns));

        SubsetFit FitOnSplitColumns(TreeGrower grower, BootstrapSample sample, Rng draws)
        {
            var tree = grower.Grow(sample, draws, leaves);
            var columns = tree.Splits.Select(split => split.Column).Distinct();

            // A regression with as many columns as distinct rows would only reproduce them.
            var maxColumns = sample.Rows.Length / 2;
            return new ResampledRegression(data, sample, [.. columns.Take(maxColumns)]).Fit;
        }
    }

    private T[] ForEachTree<T>(
        int threads,
        ConcurrentDictionary<ulong, Split?>? knownSplits,
        Func<TreeGrower, BootstrapSample, Rng, T> work
    )
    {
        var results = new T[forest.Trees];
        Parallelism.For(
            forest.Trees,
            threads,
            () => new TreeGrower(data, forest.Rules, knownSplits),
            (tree, grower) =>
            {
                var draws = rng.Fork(tree);
                var sample = BootstrapSample.Draw(data.Rows, forest.BlockLength, draws);
                results[tree] = work(grower, sample, draws);
            }
        );
        return results;
    }
}
