using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>
/// Grows trees, whole or along one branch, on one thread. A node's random draws are keyed by its path from the root and
/// its rows keep their order, so a node is the same whichever other nodes are grown.
/// </summary>
/// <param name="knownSplits">
/// Splits found so far on these data under these rules, by their nodes' keys; null to keep none.
/// </param>
internal sealed class TreeGrower(
    TrainingSet data,
    TreeRules rules,
    ConcurrentDictionary<ulong, Split?>? knownSplits = null
)
{
    private readonly SplitFinder _finder = new(data, rules);
    private readonly int[] _rightRows = new int[data.Rows];

    /// <summary>
    /// Grows level by level, until no node can be split or there are <paramref name="maxLeaves"/> leaves.
    /// </summary>
    public RegressionTree Grow(BootstrapSample sample, Rng rng, int maxLeaves = int.MaxValue)
    {
        List<Branch> branches = [CreateBranch(sample, sample.Rows.ToArray(), rng, 0)];
        var nodes = new List<TreeNode>();
        while (nodes.Count < branches.Count)
        {
            var branch = branches[nodes.Count];
            var leaves = (branches.Count + 1) / 2;
            var split = leaves < maxLeaves ? FindSplit(sample, branch) : null;
            if (split is null)
            {
                nodes.Add(branch.Node);
                continue;
            }

            nodes.Add(branch.Node with { Split = split.Value, Left = branches.Count });
            var leftRows = Partition(branch.Rows.Span, split.Value);
            branches.Add(Child(sample, branch, leftRows, isLeft: true));
            branches.Add(Child(sample, branch, leftRows, isLeft: false));
        }

        return new RegressionTree(nodes);
    }

    /// <summary>What the whole tree would predict for one row, from the nodes on that row's way alone.</summary>
    public double PredictAlongBranch(BootstrapSample sample, Rng rng, ReadOnlySpan<double> row)
    {
        var branch = CreateBranch(sample, sample.Rows.ToArray(), rng, 0);
        while (FindSplit(sample, branch) is { } split)
        {
            var leftRows = Partition(branch.Rows.Span, split);
            branch = Child(sample, branch, leftRows, isLeft: row[split.Column] <= split.Threshold);
        }

        return branch.Node.Mean;
    }

    private Split? FindSplit(BootstrapSample sample, Branch branch)
    {
        if (branch.IsPure || branch.Node.Size <= rules.NodeSize || branch.Depth >= rules.MaxDepth)
            return null;

        if (knownSplits is not null && knownSplits.TryGetValue(branch.Rng.Key, out var split))
            return split;

        split = _finder.Find(branch.Rows.Span, sample.Counts, branch.Node, branch.Rng);
        knownSplits?.TryAdd(branch.Rng.Key, split);
        return split;
    }

    private Branch Child(BootstrapSample sample, Branch parent, int leftRows, bool isLeft)
    {
        var rows = isLeft ? parent.Rows[..leftRows] : parent.Rows[leftRows..];
        var rng = parent.Rng.Fork(isLeft ? 0 : 1);
        return CreateBranch(sample, rows, rng, parent.Depth + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Branch CreateBranch(BootstrapSample sample, Memory<int> rows, Rng rng, int depth)
    {
        var target = data.Target;
        var counts = sample.Counts;
        var first = target[rows.Span[0]];
        var sum = 0.0;
        var size = 0;
        var isPure = true;
        foreach (var row in rows.Span)
        {
            sum += counts[row] * (target[row] - first);
            size += counts[row];
            isPure &= target[row] == first;
        }

        return new Branch(rows, new TreeNode(first + sum / size, size), isPure, rng, depth);
    }

    /// <summary>Moves the rows that go left to the front, keeping the order on each side, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partition(Span<int> rows, Split split)
    {
        var values = data.Predictors.Column(split.Column);
        var left = 0;
        for (var i = 0; i < rows.Length; i++)
        {
            // Each row is written to both sides and only one side moves on, which avoids an unpredictable branch.
            var row = rows[i];
            _rightRows[i - left] = row;
            rows[left] = row;
            left += values[row] <= split.Threshold ? 1 : 0;
        }

        _rightRows.AsSpan(0, rows.Length - left).CopyTo(rows[left..]);
        return left;
    }

    private readonly record struct Branch(Memory<int> Rows, TreeNode Node, bool IsPure, Rng Rng, int Depth);
}
