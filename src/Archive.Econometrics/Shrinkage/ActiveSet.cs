using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Shrinkage;

/// <summary>
/// Minimises b'Cb / 2 - c'b + sum w (l1 |b| + l2 b^2 / 2) at one penalty after another, C being the columns'
/// correlations. Given which slopes are not 0 and their signs, the minimum solves a linear system; columns enter and
/// leave until it is the true one. Unlike coordinate descent this is exact, and no slower on lags of persistent series,
/// which are nearly collinear.
/// </summary>
internal sealed class ActiveSet
{
    // A trace of ridge keeps the system solvable when an entering column is a combination of the others. One of those
    // then leaves.
    private const double MinRidge = 1e-11;
    private const int MaxEntrants = 24;

    private readonly TrainingSet _data;
    private readonly double[] _shares;
    private readonly double[] _covariances;
    private readonly double[] _gradient;
    private readonly double[] _slopes;
    private readonly double[] _signs;
    private readonly ReadOnlyMemory<double>[] _gramColumns;
    private readonly List<int> _active = [];
    private readonly ChangingCholesky _system = new();
    private double _l1;
    private double _l2;

    public ActiveSet(TrainingSet data, double[] shares)
    {
        _data = data;
        _shares = shares;
        _covariances = Covariances(data);
        _gradient = new double[data.Columns];
        _slopes = new double[data.Columns];
        _signs = new double[data.Columns];
        _gramColumns = new ReadOnlyMemory<double>[data.Columns];
    }

    public int Count => _active.Count;

    /// <summary>c: the target's covariance with each column, standardised with divisor n.</summary>
    public static double[] Covariances(TrainingSet data) =>
        Array.ConvertAll(data.Products, product => product / Math.Sqrt(data.Rows * (data.Rows - 1.0)));

    public void MoveTo(double l1, double l2)
    {
        var ridgeChanged = l2 != _l2;
        _l1 = l1;
        _l2 = l2;
        if (ridgeChanged)
            _system.Reset(Cholesky.Of(SystemMatrix()));

        // Every round lowers the objective, so only rounding can end it while a column still wants to enter.
        var lowest = double.PositiveInfinity;
        while (true)
        {
            Settle();
            var objective = Objective();
            if (!(objective < lowest))
                return;

            if (!AdmitColumns())
                return;

            lowest = objective;
        }
    }

    /// <summary>For columns standardised with divisor n - 1.</summary>
    public double[] StandardisedSlopes()
    {
        double[] slopes = [.. _slopes];
        Vectors.Scale(Math.Sqrt(_data.Rows / (_data.Rows - 1.0)), slopes);
        return slopes;
    }

    public double ResidualSquares()
    {
        var explainedPerRow = Vectors.Dot(_slopes, _covariances) + Vectors.Dot(_slopes, _gradient);
        return Math.Max(0, _data.TotalSquares - _data.Rows * explainedPerRow);
    }

    /// <summary>
    /// Moves towards the minimum for the present signs. A slope that reaches 0 on the way leaves, and the move goes on
    /// without it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle()
    {
        var step = 0.0;
        while (step < 1)
        {
            var goal = new double[Count];
            for (var k = 0; k < goal.Length; k++)
                goal[k] = PenalisedCovariance(_active[k]);

            _system.SolveInPlace(goal);

            step = 1;
            for (var k = 0; k < goal.Length; k++)
                step = Math.Min(step, StepToZero(_active[k], goal[k]));

            for (var k = goal.Length - 1; k >= 0; k--)
            {
                var column = _active[k];
                if (StepToZero(column, goal[k]) > step)
                {
                    _slopes[column] += step * (goal[k] - _slopes[column]);
                    continue;
                }

                _slopes[column] = 0;
                _signs[column] = 0;
                _active.RemoveAt(k);
                _system.Remove(k);
            }
        }

        _covariances.CopyTo(_gradient, 0);
        foreach (var column in _active)
            Vectors.Axpy(-_slopes[column] / (_data.Rows - 1), _gramColumns[column].Span, _gradient);
    }

    private double PenalisedCovariance(int column) => _covariances[column] - _l1 * _shares[column] * _signs[column];

    /// <summary>The share of the way to its goal at which a slope would reach 0.</summary>
    private double StepToZero(int column, double goal)
    {
        if (goal * _signs[column] > 0)
            return double.PositiveInfinity;

        if (_slopes[column] * _signs[column] <= 0)
            return 0;

        return _slopes[column] / (_slopes[column] - goal);
    }

    /// <summary>Its value once the slopes have settled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Objective()
    {
        var sum = 0.0;
        foreach (var column in _active)
            sum -= _slopes[column] * PenalisedCovariance(column) / 2;

        return sum;
    }

    /// <summary>
    /// Lets in the columns whose gradient most exceeds their penalty, and tells whether there were any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AdmitColumns()
    {
        var rounding = 1e-9 * Math.Sqrt(_data.TotalSquares / _data.Rows);
        var entrants = new List<(double Shortfall, int Column)>();
        for (var column = 0; column < _gradient.Length; column++)
        {
            if (_signs[column] != 0)
                continue;

            var shortfall = _l1 * _shares[column] - Math.Abs(_gradient[column]);
            if (shortfall < -rounding)
                entrants.Add((shortfall, column));
        }

        entrants.Sort();

        // One that the others explain waits for the next round. If it is a copy of a column that enters now, it is then
        // not needed.
        for (var k = 0; k < Math.Min(MaxEntrants, entrants.Count); k++)
            Enter(entrants[k].Column, minUnexplained: k == 0 ? double.NegativeInfinity : 100 * MinRidge);

        return entrants.Count > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int column, double minUnexplained)
    {
        if (_gramColumns[column].IsEmpty)
            _gramColumns[column] = _data.GramColumn(column, isOneOfMany: true);

        _active.Add(column);
        var row = new double[Count];
        FillSystem(Count - 1, 0, row);
        var unexplained = _system.Reduce(row);
        if (unexplained < minUnexplained)
        {
            _active.RemoveAt(Count - 1);
            return;
        }

        _system.Append(row, Math.Max(unexplained, MinRidge));
        _signs[column] = Math.Sign(_gradient[column]);
    }

    private Matrix SystemMatrix()
    {
        var system = new Matrix(Count, Count);
        for (var k = 0; k < Count; k++)
            FillSystem(k, k, system.Column(k));

        return system;
    }

    /// <summary>
    /// Column <paramref name="place"/> of the active columns' correlations plus their ridge, from row
    /// <paramref name="from"/> down.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSystem(int place, int from, Span<double> target)
    {
        var products = _gramColumns[_active[place]].Span;
        var scale = 1.0 / (_data.Rows - 1);
        for (var k = from; k < target.Length; k++)
            target[k] = scale * products[_active[k]];

        target[place] += MinRidge + _l2 * _shares[_active[place]];
    }
}
