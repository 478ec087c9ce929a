using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Ensembles;

/// <summary>
/// The matrix that takes the centred target to boosting's fit. It is Z A Z' for the columns Z chosen so far, so the
/// small A stands in for it.
/// </summary>
internal sealed class BoostingOperator(TrainingSet data, double stepLength)
{
    private readonly List<int> _chosen = [];
    private readonly ReadOnlyMemory<double>[] _gramColumns = new ReadOnlyMemory<double>[data.Columns];

    // The top left corner is A transposed.
    private Matrix _rows = new(0, 0);

    /// <summary>Z'z for a column that has been chosen.</summary>
    public ReadOnlySpan<double> GramColumn(int column) => _gramColumns[column].Span;

    /// <summary>Takes a step along a column, and returns what that adds to the trace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step(int column)
    {
        if (_gramColumns[column].IsEmpty)
        {
            _gramColumns[column] = data.GramColumn(column, isOneOfMany: _chosen.Count > data.Columns / 8);
            _chosen.Add(column);
            _rows = _rows.WithRoomFor(_chosen.Count);
        }

        var count = _chosen.Count;
        var place = _chosen.IndexOf(column);
        var products = new double[count];
        var change = new double[count];
        var gram = GramColumn(column);
        for (var k = 0; k < count; k++)
            products[k] = gram[_chosen[k]];

        change[place] = -1;
        Vectors.AddCombination(products, _rows.Data, _rows.Rows, change);
        Vectors.Scale(-stepLength / (data.Rows - 1), change);
        Vectors.Axpy(1, change, _rows.Column(place)[..count]);
        return Vectors.Dot(change, products);
    }
}
