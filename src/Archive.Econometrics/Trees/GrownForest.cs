using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>A whole tree, with the sample that it grew on and the generator of its draws.</summary>
internal readonly record struct GrownTree(RegressionTree Tree, BootstrapSample Sample, Rng Rng);

/// <summary>
/// A forest's whole trees with the samples that they grew on, and the two measures of a column's importance.
/// </summary>
internal sealed class GrownForest(TrainingSet data, GrownTree[] trees)
{
    public double Predict(double[] row) => Vectors.Mean(Array.ConvertAll(trees, grown => grown.Tree.Predict(row)));

    /// <summary>
    /// Each column's fall in the residual sum of squares over its splits, averaged over the trees: R's IncNodePurity.
    /// </summary>
    public double[] NodePurity()
    {
        var result = new double[data.Columns];
        foreach (var split in trees.SelectMany(grown => grown.Tree.Splits))
            result[split.Column] += split.Gain / trees.Length;

        return result;
    }

    /// <summary>
    /// The rise in a tree's mean squared error on the rows it did not see when a column is shuffled among them,
    /// averaged over the trees.
    /// </summary>
    public double[] Permutation(int threads = 1)
    {
        var byRow = data.Predictors.Transpose();
        var rises = new Matrix(data.Columns, trees.Length);
        Parallelism.For(trees.Length, threads, index => AddRises(trees[index], byRow, rises.Column(index)));
        return rises.Times([.. trees.Select(_ => 1.0 / trees.Length)]);
    }

    /// <summary>
    /// Shuffling a column changes a row's prediction only from the first node on its way that splits on that column.
    /// </summary>
    private void AddRises(GrownTree grown, Matrix byRow, Span<double> rises)
    {
        var tree = grown.Tree;
        var rng = grown.Rng.Fork("shuffle");
        int[] unseen = [.. Enumerable.Range(0, data.Rows).Where(row => grown.Sample.Counts[row] == 0)];
        rng.Shuffle(unseen.AsSpan());

        // Each column takes its values from the row so many places further round the shuffled ring.
        int[] offsets = [.. Enumerable.Range(0, data.Columns).Select(_ => rng.NextInt(Math.Max(1, unseen.Length)))];
        var lastRowMet = new int[data.Columns];
        Array.Fill(lastRowMet, -1);
        var values = new double[data.Columns];
        for (var i = 0; i < unseen.Length; i++)
        {
            byRow.Column(unseen[i]).CopyTo(values);
            var actual = data.Target[unseen[i]];
            var error = actual - tree.Predict(values);
            var at = 0;
            for (var node = tree.Nodes[at]; !node.IsLeaf; node = tree.Nodes[at])
            {
                var column = node.Split.Column;
                if (lastRowMet[column] != i)
                {
                    lastRowMet[column] = i;
                    values[column] = byRow[column, unseen[(i + offsets[column]) % unseen.Length]];
                    var shuffledError = actual - tree.Predict(values, at);
                    rises[column] += (shuffledError * shuffledError - error * error) / unseen.Length;
                    values[column] = byRow[column, unseen[i]];
                }

                at = node.Child(values[column]);
            }
        }
    }
}
