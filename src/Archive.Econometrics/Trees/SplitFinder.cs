using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>
/// Finds a node's best split among randomly drawn columns, over every threshold. <see cref="GainBounds"/> says which
/// columns could win, and only those are searched in full precision. Of equal gains, the column drawn first wins, and
/// in it the lowest threshold.
/// </summary>
internal sealed class SplitFinder
{
    private readonly TrainingSet _data;
    private readonly TreeRules _rules;
    private readonly NodeOrder _order;
    private readonly GainBounds _gainBounds;
    private readonly int[] _allColumns;
    private readonly int[] _shuffled;
    private readonly int[] _places;
    private readonly int[] _sizeAt;
    private readonly int[] _rowAt;
    private readonly double[] _bounds;
    private readonly double[] _deviations;
    private readonly double[] _sumAt;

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
        var candidates = DrawCandidates(rng);
        if (candidates.IsEmpty)
            return null;

        for (var i = 0; i < rows.Length; i++)
            _deviations[i] = counts[rows[i]] * (_data.Target[rows[i]] - node.Mean);

        _gainBounds.Compute(rows, counts, _deviations.AsSpan(0, rows.Length), node.Size, candidates, _bounds);

        // The column with the highest bound goes first, since its gain is likely to rule out most of the others.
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

        var values = _data.Predictors.Column(candidates[winner]);
        var threshold = ThresholdBetween(values[best.RowBelow], values[best.RowAbove]);
        return new Split(candidates[winner], threshold, best.Gain);
    }

    /// <summary>Between neighbouring doubles the midpoint may round up, and would then send both to the left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ThresholdBetween(double below, double above)
    {
        var middle = below / 2 + above / 2;
        return middle >= below && middle < above ? middle : below;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> DrawCandidates(Rng rng)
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
    private ColumnSplit Search(int column, ReadOnlySpan<int> rows, int[] counts, int size)
    {
        var places = _order.Places(column, rows, _places);
        Span<double> sumAt = _sumAt.AsSpan(0, places);
        Span<int> sizeAt = _sizeAt.AsSpan(0, places);
        sumAt.Clear();
        sizeAt.Clear();
        for (var i = 0; i < rows.Length; i++)
        {
            var place = _places[i];
            var row = rows[i];
            sumAt[place] += _deviations[i];
            sizeAt[place] += counts[row];
            _rowAt[place] = row;
        }

        var leftSum = 0.0;
        var leftSize = 0;
        var bestGain = 0.0;
        var bestPlace = -1;
        for (var place = 0; ; place++)
        {
            leftSize += sizeAt[place];
            if (leftSize >= size)
                break;

            leftSum += sumAt[place];
            var gain = leftSum * leftSum * size / ((double)leftSize * (size - leftSize));
            if (gain > bestGain && Math.Min(leftSize, size - leftSize) >= _rules.MinLeafSize)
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

        return new ColumnSplit(bestGain, _rowAt[bestPlace], _rowAt[nextPlace]);
    }

    /// <summary>A column's best split, which falls between the values of two rows. The default is no split.</summary>
    private readonly record struct ColumnSplit(double Gain, int RowBelow, int RowAbove);
}
