using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// A quarterly series in a monthly panel. Its monthly errors are unknowns. The middle one of the five in a value
/// belongs to no other quarter, so the value pins it, given the rest. That keeps the restriction exact with no made-up
/// noise, and leaves the loadings free to move in the M step.
/// </summary>
internal sealed class QuarterlyEquations : SeriesEquations
{
    /// <summary>The months before a quarter's last that count towards it.</summary>
    public const int Reach = 4;
    private const int Middle = 2;
    private static readonly double[] MonthWeights = [1, 2, 3, 2, 1];

    private readonly int _slot;
    private readonly bool _persistentErrors;

    /// <summary>
    /// Each month's error is its first part less the loadings times the others. One that is not pinned has only the
    /// first.
    /// </summary>
    private readonly LinearForm[][] _parts;

    public QuarterlyEquations(StateIndex grid, double[] values, int[] factors, bool persistentErrors, int slot)
        : base(grid, values, factors)
    {
        _slot = slot;
        _persistentErrors = persistentErrors;
        if (Enumerable.Range(0, values.Length).Any(period => Has(period) && (Has(period + 1) || Has(period + 2))))
            throw new ArgumentException("A quarterly series has at most one value in three months.", nameof(values));

        _parts = new LinearForm[grid.Periods][];
        for (var period = 0; period < grid.Periods; period++)
            _parts[period] = IsPinned(period) ? PinnedParts(period + Middle) : FreeParts(period);
    }

    public override double ErrorScale => Vectors.SumOfSquares(MonthWeights);

    public override void Link(int[] earliest)
    {
        for (var last = Reach; last < Grid.Periods; last++)
        {
            if (!Has(last))
                continue;

            for (var period = last - Reach; period <= last; period++)
                earliest[period] = Math.Min(earliest[period], last - Reach);
        }
    }

    public override void AddTo(NormalEquations equations, SeriesLaw law)
    {
        for (var period = 0; period < Grid.Periods; period++)
        {
            equations.Add(Shock(period, law), law.Across(Gap(period)).Variance);
            if (!IsPinned(period))
                continue;

            // The pinned error's own slot is idle, and trading that error for the value rescales the density.
            equations.Precision[Grid.At(period, _slot), Grid.At(period, _slot)] = 1;
            equations.ConstantTerm += 2 * PortableMath.Log(MonthWeights[Middle]);
        }
    }

    public override IReadOnlyList<ErrorMoments> Moments(Expectations expected)
    {
        var firstMonth = SumMoments(expected, start: 0, count: 1, gap: 0);
        var laterMonths = SumMoments(expected, start: 1, Grid.Periods - 1, Gap(1));
        return [firstMonth, laterMonths];
    }

    public override CellForm Cell(int period, SeriesLaw law)
    {
        var form = new LinearForm();
        var direct = new List<(int, double)>();
        for (var lag = 0; lag <= Reach; lag++)
        {
            AddCommon(form, period - lag, MonthWeights[lag], law);
            AddError(form, period - lag, MonthWeights[lag], law);
            if (IsPinned(period - lag))
                direct.Add((period - lag + Middle, MonthWeights[lag] / MonthWeights[Middle]));
        }

        return new(form, direct, 0);
    }

    public override double[] Weights(double[] covariance, SeriesLaw law)
    {
        double WeightedShock(int period) => Shock(period, law).Weigh(covariance) / law.Across(Gap(period)).Variance;

        var weights = new double[Grid.Periods];
        for (var last = 0; last < weights.Length; last++)
        {
            if (!Has(last))
                continue;

            // A value moves only the error that it pins, which enters that month's shock and the next.
            var pinned = last - Middle;
            weights[last] =
                (law.Persistence * WeightedShock(pinned + 1) - WeightedShock(pinned)) / MonthWeights[Middle];
        }

        return weights;
    }

    private static void AddProducts(Matrix sums, Expectations expected, LinearForm[] left, LinearForm[] right)
    {
        for (var i = 0; i < left.Length; i++)
        for (var j = 0; j < right.Length; j++)
        {
            var isMirrored = left == right && j < i;
            sums[i, j] = isMirrored ? sums[j, i] : sums[i, j] + expected.Product(left[i], right[j]);
        }
    }

    private ErrorMoments SumMoments(Expectations expected, int start, int count, int gap)
    {
        var sums = ErrorMoments.Zero(gap, count, size: Factors.Length + 1);
        for (var period = start; period < start + count; period++)
        {
            AddProducts(sums.Now, expected, _parts[period], _parts[period]);
            if (gap == 0)
                continue;

            AddProducts(sums.Cross, expected, _parts[period], _parts[period - 1]);
            AddProducts(sums.Before, expected, _parts[period - 1], _parts[period - 1]);
        }

        return sums;
    }

    private bool IsPinned(int period) => Has(period + Middle);

    private int Gap(int period) => _persistentErrors && period > 0 ? 1 : 0;

    private LinearForm[] FreeParts(int period) => [new LinearForm().Add(Grid.At(period, _slot), 1)];

    private LinearForm[] PinnedParts(int last)
    {
        LinearForm[] parts = [new(Values[last] / MonthWeights[Middle]), .. Factors.Select(_ => new LinearForm())];
        for (var lag = 0; lag <= Reach; lag++)
        {
            if (lag != Middle)
                parts[0].Add(Grid.At(last - lag, _slot), -MonthWeights[lag] / MonthWeights[Middle]);
            for (var k = 0; k < Factors.Length; k++)
                parts[k + 1].Add(Grid.At(last - lag, Factors[k]), MonthWeights[lag] / MonthWeights[Middle]);
        }

        return parts;
    }

    private LinearForm Shock(int period, SeriesLaw law)
    {
        var shock = new LinearForm();
        AddError(shock, period, 1, law);
        if (Gap(period) > 0)
            AddError(shock, period - 1, -law.Persistence, law);

        return shock;
    }

    private void AddError(LinearForm form, int period, double weight, SeriesLaw law)
    {
        var parts = _parts[period];
        form.Add(weight, parts[0]);
        for (var part = 1; part < parts.Length; part++)
            form.Add(-weight * law.Loadings[part - 1], parts[part]);
    }
}
