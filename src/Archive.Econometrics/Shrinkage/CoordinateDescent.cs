using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Shrinkage;

/// <summary>
/// Minimises b'Cb / 2 - c'b + sum w (l1 |b| + l2 b^2 / 2) at one penalty after another, C being the columns' correlations.
/// Passes run over a compact block of the columns that have entered; the others are only checked once those have settled.
/// </summary>
internal sealed class CoordinateDescent
{
    private const int MostPasses = 1_000_000;

    // With more columns than this, the whole Gram matrix would take more time and memory than the few columns of it that are needed.
    private const int WidestGram = 2000;

    private readonly TrainingSet _data;
    private readonly double[] _shares, _covariances, _gradient;
    private readonly double _tolerance;
    private readonly bool[] _hasEntered;
    private readonly List<int> _entered = [];
    private readonly List<ReadOnlyMemory<double>> _gramColumns = [];

    // These follow the order of entry.
    private readonly double[] _slopes, _earlierSlopes, _blockGradient;
    private Matrix _block = new(0, 0);

    private double _l1 = double.NaN, _earlierL1 = double.NaN;

    public CoordinateDescent(TrainingSet data, double[] shares, double tolerance)
    {
        (_data, _shares, _tolerance) = (data, shares, tolerance * data.TotalSquares / data.Rows);
        _covariances = Covariances(data);
        _gradient = [.. _covariances];
        _hasEntered = new bool[data.Columns];
        (_slopes, _earlierSlopes, _blockGradient) = (new double[data.Columns], new double[data.Columns], new double[data.Columns]);
    }

    /// <summary>c: the target's covariance with each column, standardised with divisor n.</summary>
    public static double[] Covariances(TrainingSet data) => Array.ConvertAll(data.Products, product => product / Math.Sqrt(data.Rows * (data.Rows - 1.0)));

    public void MoveTo(double l1, double l2)
    {
        Extrapolate(l1);
        Admit(l1);
        do
        {
            Settle(l1, l2);
        }
        while (Admit(l1));
    }

    /// <summary>For columns standardised with divisor n - 1.</summary>
    public double[] StandardisedSlopes()
    {
        var slopes = new double[_data.Columns];
        var factor = Math.Sqrt(_data.Rows / (_data.Rows - 1.0));
        for (var k = 0; k < _entered.Count; k++)
            slopes[_entered[k]] = factor * _slopes[k];
        return slopes;
    }

    public double ResidualSquares()
    {
        var explained = 0.0;
        for (var k = 0; k < _entered.Count; k++)
            explained += _slopes[k] * (_covariances[_entered[k]] + _gradient[_entered[k]]);
        return Math.Max(0, _data.TotalSquares - _data.Rows * explained);
    }

    /// <summary>The lasso's path is straight between its kinks, so the line through the last two fits is a far better start than the last fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extrapolate(double l1)
    {
        var reach = _earlierL1 > _l1 && _l1 > l1 ? Math.Min(1, (_l1 - l1) / (_earlierL1 - _l1)) : 0;
        for (var k = 0; k < _entered.Count; k++)
        {
            var guess = _slopes[k] + reach * (_slopes[k] - _earlierSlopes[k]);
            (_earlierSlopes[k], _slopes[k]) = (_slopes[k], guess * _slopes[k] > 0 ? guess : 0);
        }
        (_earlierL1, _l1) = (_l1, l1);
    }

    /// <summary>Recomputes the whole gradient, lets in the columns that it would move, and tells whether there were any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Admit(double l1)
    {
        var before = _entered.Count;
        _covariances.CopyTo(_gradient, 0);
        for (var k = 0; k < before; k++)
            if (_slopes[k] != 0)
                Vectors.Axpy(-_slopes[k] / (_data.Rows - 1), _gramColumns[k].Span, _gradient);
        for (var column = 0; column < _gradient.Length; column++)
            if (!_hasEntered[column] && Math.Abs(_gradient[column]) > l1 * _shares[column])
                Enter(column);
        return _entered.Count > before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int column)
    {
        var place = _entered.Count;
        if (place == _block.Rows)
        {
            var size = Math.Min(_data.Columns, Math.Max(40, 2 * place));
            var larger = new Matrix(size, size);
            for (var k = 0; k < place; k++)
                _block.Column(k).CopyTo(larger.Column(k));
            _block = larger;
        }
        var z = _data.Standardised;
        _hasEntered[column] = true;
        _entered.Add(column);
        _gramColumns.Add(_data.Columns <= WidestGram ? z.Gram.Data.AsMemory(column * _data.Columns, _data.Columns) : z.Values.TransposeTimes(z.Values.Column(column)));
        var products = _gramColumns[place].Span;
        for (var k = 0; k <= place; k++)
            _block[k, place] = _block[place, k] = products[_entered[k]] / (_data.Rows - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(double l1, double l2)
    {
        var gradient = _blockGradient.AsSpan(0, _entered.Count);
        for (var k = 0; k < gradient.Length; k++)
            gradient[k] = _gradient[_entered[k]];
        for (var pass = 0; pass < MostPasses; pass++)
        {
            var largest = 0.0;
            for (var k = 0; k < gradient.Length; k++)
            {
                double pull = _slopes[k] + gradient[k], share = _shares[_entered[k]], excess = Math.Abs(pull) - l1 * share;
                var slope = excess > 0 ? Math.CopySign(excess, pull) / (1 + l2 * share) : 0;
                var move = slope - _slopes[k];
                if (move == 0)
                    continue;
                _slopes[k] = slope;
                largest = double.MaxNative(largest, move * move);
                Vectors.Axpy(-move, _block.Column(k)[..gradient.Length], gradient);
            }
            if (largest <= _tolerance)
                return;
        }
        throw new EstimationException(EstimationException.NoConvergence, "The penalised regression did not converge.");
    }
}
