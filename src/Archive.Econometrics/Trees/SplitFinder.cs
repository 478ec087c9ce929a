using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>
/// Finds a node's best split among randomly drawn columns, over every threshold. <see cref="GainBounds"/> says which columns could win,
/// and only those are searched in full precision. Of equal gains, the column drawn first wins, and in it the lowest threshold.
/// </summary>
internal sealed class SplitFinder
{
    private readonly TrainingSet _data;
    private readonly TreeRules _rules;
    private readonly NodeOrder _order;
    private readonly GainBounds _gainBounds;
    private readonly int[] _allColumns,
        _shuffled,
        _places,
        _sizeAt,
        _rowAt;
    private readonly double[] _bounds,
        _deviations,
        _sumAt;

    public SplitFinder(TrainingSet data, TreeRules rules)
    {
        _data = data;
        _rules = rules;
        _order = new NodeOrder(data);
        _gainBounds = new GainBounds(data);
        _allColumns = [.. Enumerable.Range(0, data.Columns)];
        _shuffled = new int[data.Columns];
        _bounds = new double[rules.CandidatesAmong(data.Columns)];
        _places = new int[data.Rows];
        _sizeAt = new int[data.Rows];
        _rowAt = new int[data.Rows];
        _deviations = new double[data.Rows];
        _sumAt = new double[data.Rows];
    }

    /// <summary>Null if no drawn column can split the rows with a gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Split? Find(ReadOnlySpan<int> rows, int[] counts, TreeNode node, Rng rng)
    {
        var candidates = Draw(rng);
        if (candidates.IsEmpty)
            return null;
        for (var i = 0; i < rows.Length; i++)
            _deviations[i] = counts[rows[i]] * (_data.Target[rows[i]] - node.Mean);
        _gainBounds.Compute(rows, counts, _deviations.AsSpan(0, rows.Length), node.Size, candidates, _bounds);

        var favourite = Vectors.IndexOfLargestMagnitude(_bounds);
        var best = Search(candidates[favourite], rows, counts, node.Size);
        var winner = favourite;
        for (var k = 0; k < candidates.Length; k++)
        {
            if (k == favourite || _bounds[k] < best.Gain)
                continue;
            var split = Search(candidates[k], rows, counts, node.Size);
            if (split.Gain > best.Gain || (split.Gain == best.Gain && k < winner))
            {
                best = split;
                winner = k;
            }
        }
        if (!(best.Gain > 0))
            return null;

        // Between neighbouring doubles the midpoint may round up, and would then send both to the left.
        var values = _data.Predictors.Column(candidates[winner]);
        double below = values[best.RowBelow],
            above = values[best.RowAbove],
            middle = below / 2 + above / 2;
        return new Split(candidates[winner], middle >= below && middle < above ? middle : below, best.Gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Draw(Rng rng)
    {
        var columns = _shuffled;
        _allColumns.CopyTo(columns, 0);
        for (var k = 0; k < _bounds.Length; k++)
        {
            var other = k + rng.NextInt(columns.Length - k);
            (columns[k], columns[other]) = (columns[other], columns[k]);
        }
        return columns.AsSpan(0, _bounds.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Gain, int RowBelow, int RowAbove) Search(int column, ReadOnlySpan<int> rows, int[] counts, int size)
    {
        var places = _order.Places(column, rows, _places);
        Span<double> sumAt = _sumAt.AsSpan(0, places);
        Span<int> sizeAt = _sizeAt.AsSpan(0, places);
        sumAt.Clear();
        sizeAt.Clear();
        for (var i = 0; i < rows.Length; i++)
        {
            var place = _places[i];
            sumAt[place] += _deviations[i];
            sizeAt[place] += counts[_rowAt[place] = rows[i]];
        }

        var leftSum = 0.0;
        var leftSize = 0;
        var bestGain = 0.0;
        var bestPlace = -1;
        for (var place = 0; (leftSize += sizeAt[place]) < size; place++)
        {
            leftSum += sumAt[place];
            var gain = leftSum * leftSum * size / ((double)leftSize * (size - leftSize));
            if (gain > bestGain && Math.Min(leftSize, size - leftSize) >= _rules.SmallestLeaf)
            {
                bestGain = gain;
                bestPlace = place;
            }
        }
        if (bestPlace < 0)
            return default;
        var nextPlace = bestPlace + 1;
        while (sizeAt[nextPlace] == 0)
            nextPlace++;
        return (bestGain, _rowAt[bestPlace], _rowAt[nextPlace]);
    }
}
