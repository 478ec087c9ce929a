using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// Gathers minus twice the joint log density of data and unknowns x, less its 2 pi terms, as x'Kx - 2 b'x +
/// ConstantTerm.
/// </summary>
internal sealed class NormalEquations(StateIndex grid, int[] firstColumns)
{
    private readonly double[] _right = new double[grid.Size];
    private readonly double[][] _rightByFactor =
    [
        .. Enumerable.Range(0, grid.Factors).Select(_ => new double[grid.Periods]),
    ];

    /// <summary>
    /// By gap: how the block that links a period's factors to those a gap earlier differs from the period before's.
    /// </summary>
    private readonly double[]?[] _changes = new double[grid.Periods][];

    public EnvelopeMatrix Precision { get; } = new(firstColumns);

    public double ConstantTerm { get; set; }

    /// <summary>States that a form is normal about 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LinearForm form, double variance)
    {
        foreach (var (row, weight) in form.Terms)
        {
            var scaled = weight / variance;
            _right[row] -= scaled * form.Constant;
            foreach (var (column, other) in form.Terms)
                if (column <= row)
                    Precision[row, column] += scaled * other;
        }
        ConstantTerm += form.Constant * form.Constant / variance + PortableMath.Log(variance);
    }

    /// <summary>
    /// Adds a multiple of the loadings' outer product for a run of periods. Only the run's two ends are touched, so its
    /// length costs nothing.
    /// </summary>
    public void AddRun(int start, int count, int gap, double weight, int[] factors, double[] loadings)
    {
        var size = grid.Factors * grid.Factors;
        var changes = _changes[gap] ??= new double[(grid.Periods + 1) * size];
        for (var i = 0; i < factors.Length; i++)
        for (var j = 0; j < factors.Length; j++)
        {
            var cell = factors[i] * grid.Factors + factors[j];
            var value = weight * (loadings[i] * loadings[j]);
            changes[start * size + cell] += value;
            changes[(start + count) * size + cell] -= value;
        }
    }

    public void AddToRight(int factor, double weight, double[] path) =>
        Vectors.Axpy(weight, path, _rightByFactor[factor]);

    /// <summary>Adds a block's autoregression, started from its long-run distribution.</summary>
    public void Add(FactorLaw law, int firstFactor)
    {
        var stationary = law.Stationary();
        if (stationary is null)
            throw new EstimationException(EstimationException.NoConvergence, "The factors are not stationary.");

        var start = Cholesky.Of(stationary);
        var shocks = Cholesky.Of(law.Shocks);
        var toShocks = Matrix.SideBySide(Matrix.Identity(law.Factors), -law.Coefficients);
        var step = shocks.SolveLower(toShocks).Gram();

        // Where each of the block's factors, at each lag, lies from the current period's first unknown.
        var offsets = new int[step.Rows];
        for (var i = 0; i < offsets.Length; i++)
        {
            var (lag, factor) = Math.DivRem(i, law.Factors);
            offsets[i] = grid.At(-lag, firstFactor + factor);
        }

        AddStencil(start.Inverse(), grid.At(law.Lags - 1, 0), offsets);
        for (var period = law.Lags; period < grid.Periods; period++)
            AddStencil(step, grid.At(period, 0), offsets);
        ConstantTerm += start.LogDeterminant + (grid.Periods - law.Lags) * shocks.LogDeterminant;
    }

    /// <summary>Writes the runs into <see cref="Precision"/>, and returns b.</summary>
    public double[] Finish()
    {
        for (var gap = 0; gap < _changes.Length; gap++)
            if (_changes[gap] is { } changes)
                AddChanges(changes, gap);

        for (var factor = 0; factor < grid.Factors; factor++)
        for (var period = 0; period < grid.Periods; period++)
            _right[grid.At(period, factor)] += _rightByFactor[factor][period];
        return _right;
    }

    private void AddStencil(Matrix stencil, int origin, int[] offsets)
    {
        for (var i = 0; i < stencil.Rows; i++)
        for (var j = 0; j <= i; j++)
            Precision[origin + offsets[i], origin + offsets[j]] += stencil[j, i];
    }

    private void AddChanges(double[] changes, int gap)
    {
        var block = new double[grid.Factors * grid.Factors];
        for (var period = gap; period < grid.Periods; period++)
        {
            Vectors.Axpy(1, changes.AsSpan(period * block.Length, block.Length), block);
            if (!Precision.Holds(grid.At(period, 0), grid.At(period - gap, 0)))
                continue;

            for (var i = 0; i < grid.Factors; i++)
            for (var j = 0; j < (gap == 0 ? i + 1 : grid.Factors); j++)
                Precision[grid.At(period, i), grid.At(period - gap, j)] += block[i * grid.Factors + j];
        }
    }
}
