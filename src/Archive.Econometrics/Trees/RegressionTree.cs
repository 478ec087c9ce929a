namespace Archive.Econometrics.Trees;

/// <summary>
/// Rows with a value up to <paramref name="Threshold"/> go left. <paramref name="Gain"/> is the fall in the sum of
/// squares.
/// </summary>
internal readonly record struct Split(int Column, double Threshold, double Gain);

/// <summary>A node. Its children are at <paramref name="Left"/> and the place after it; a leaf has 0 there.</summary>
internal readonly record struct TreeNode(double Mean, int Size, Split Split = default, int Left = 0)
{
    public bool IsLeaf => Left == 0;

    public int Child(double value) => value <= Split.Threshold ? Left : Left + 1;
}

/// <summary>A regression tree: the root first, then level after level.</summary>
internal sealed record RegressionTree(IReadOnlyList<TreeNode> Nodes)
{
    public IEnumerable<Split> Splits => Nodes.Where(node => !node.IsLeaf).Select(node => node.Split);

    public double Predict(ReadOnlySpan<double> row, int from = 0)
    {
        var node = Nodes[from];
        while (!node.IsLeaf)
            node = Nodes[node.Child(row[node.Split.Column])];

        return node.Mean;
    }
}
