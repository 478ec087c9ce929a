using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>A forest's whole trees with the samples that they grew on, and the two measures of a column's importance.</summary>
internal sealed class GrownForest(TrainingSet data, (RegressionTree Tree, Resample Sample, Rng Rng)[] trees)
{
    public double Predict(double[] row) => Vectors.Mean(Array.ConvertAll(trees, grown => grown.Tree.Predict(row)));

    /// <summary>Each column's fall in the residual sum of squares over its splits, averaged over the trees: R's IncNodePurity.</summary>
    public double[] NodePurity()
    {
        var result = new double[data.Columns];
        foreach (var split in trees.SelectMany(grown => grown.Tree.Splits))
            result[split.Column] += split.Gain / trees.Length;
        return result;
    }

    /// <summary>The rise in a tree's mean squared error on the rows it did not see when a column is shuffled among them, averaged over the trees.</summary>
    public double[] Permutation(int threads = 1)
    {
        var byRow = data.Predictors.Transpose();
        var rises = new Matrix(data.Columns, trees.Length);
        Parallelism.For(trees.Length, threads, index =>
            AddRises(
                trees[index].Tree,
                trees[index].Sample,
                trees[index].Rng.Fork("shuffle"),
                byRow,
                rises.Column(index)
            )
        );
        return rises.Times([.. trees.Select(_ => 1.0 / trees.Length)]);
    }

    /// <summary>Shuffling a column changes a row's prediction only from the first node on its way that splits on that column.</summary>
    private void AddRises(RegressionTree tree, Resample sample, Rng rng, Matrix byRow, Span<double> rises)
    {
        int[] unseen = [.. Enumerable.Range(0, data.Rows).Where(row => sample.Counts[row] == 0)];
        rng.Shuffle(unseen.AsSpan());

        // Each column takes its values from the row so many places further round the shuffled ring.
        int[] offsets = [.. Enumerable.Range(0, data.Columns).Select(_ => rng.NextInt(Math.Max(1, unseen.Length)))];
        var lastRowMet = new int[data.Columns];
        Array.Fill(lastRowMet, -1);
        var values = new double[data.Columns];
        for (var i = 0; i < unseen.Length; i++)
        {
            byRow.Column(unseen[i]).CopyTo(values);
            double actual = data.Target[unseen[i]],
                error = actual - tree.Predict(values);
            for (
                var at = 0;
                tree.Nodes[at] is { IsLeaf: false, Split.Column: var column } node;
                at = node.Child(values[column])
            )
            {
                if (lastRowMet[column] == i)
                    continue;
                lastRowMet[column] = i;
                values[column] = byRow[column, unseen[(i + offsets[column]) % unseen.Length]];
                var shuffledError = actual - tree.Predict(values, at);
                rises[column] += (shuffledError * shuffledError - error * error) / unseen.Length;
                values[column] = byRow[column, unseen[i]];
            }
        }
    }
}
