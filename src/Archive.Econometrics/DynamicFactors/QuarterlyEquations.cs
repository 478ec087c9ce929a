using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// A quarterly series in a monthly panel. Its monthly errors are unknowns. The middle one of the five in a value belongs to no other quarter, so the value
/// pins it, given the rest. That keeps the restriction exact with no made-up noise, and leaves the loadings free to move in the M step.
/// </summary>
internal sealed class QuarterlyEquations : SeriesEquations
{
    /// <summary>The months before a quarter's last that count towards it.</summary>
    public const int Reach = 4;
    private const int Middle = 2;
    private static readonly double[] Tent = [1, 2, 3, 2, 1];

    private readonly int _slot;
    private readonly bool _persistentErrors;

    /// <summary>Each month's error is its first part less the loadings times the others. One that is not pinned has only the first.</summary>
    private readonly LinearForm[][] _parts;

    public QuarterlyEquations(StateIndex grid, double[] values, int[] factors, bool persistentErrors, int slot)
        : base(grid, values, factors)
    {
        _slot = slot;
        _persistentErrors = persistentErrors;
        if (Enumerable.Range(0, values.Length).Any(period => Has(period) && (Has(period + 1) || Has(period + 2))))
            throw new ArgumentException("A quarterly series has at most one value in three months.", nameof(values));
        _parts =
        [
            .. Enumerable
                .Range(0, grid.Periods)
                .Select(period =>
                    IsPinned(period) ? Pinned(period + Middle) : [new LinearForm().Add(grid.At(period, slot), 1)]
                ),
        ];
    }

    public override double ErrorScale => Vectors.SumOfSquares(Tent);

    public override void Link(int[] earliest)
    {
        for (var last = Reach; last < Grid.Periods; last++)
        for (var period = last - Reach; Has(last) && period <= last; period++)
            earliest[period] = Math.Min(earliest[period], last - Reach);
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
            equations.Level += 2 * Portable.Log(Tent[Middle]);
        }
    }

    public override IReadOnlyList<ErrorMoments> Moments(Expectations expected)
    {
        ErrorMoments Over(int start, int count, int gap)
        {
            var size = Factors.Length + 1;
            var sums = new ErrorMoments(gap, count, new(size, size), new(size, size), new(size, size));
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
        return [Over(0, 1, 0), Over(1, Grid.Periods - 1, Gap(1))];
    }

    public override CellForm Cell(int period, SeriesLaw law)
    {
        var form = new LinearForm();
        var direct = new List<(int, double)>();
        for (var lag = 0; lag <= Reach; lag++)
        {
            AddError(AddCommon(form, period - lag, Tent[lag], law), period - lag, Tent[lag], law);
            if (IsPinned(period - lag))
                direct.Add((period - lag + Middle, Tent[lag] / Tent[Middle]));
        }
        return new(form, direct, 0);
    }

    public override double[] Weights(double[] covariance, SeriesLaw law)
    {
        double Pull(int period) => Shock(period, law).Weigh(covariance) / law.Across(Gap(period)).Variance;
        return
        [
            .. Enumerable
                .Range(0, Grid.Periods)
                .Select(last =>
                    Has(last) ? (law.Persistence * Pull(last - Middle + 1) - Pull(last - Middle)) / Tent[Middle] : 0
                ),
        ];
    }

    private static void AddProducts(Matrix sums, Expectations expected, LinearForm[] left, LinearForm[] right)
    {
        for (var i = 0; i < left.Length; i++)
        for (var j = 0; j < right.Length; j++)
            sums[i, j] = left == right && j < i ? sums[j, i] : sums[i, j] + expected.Product(left[i], right[j]);
    }

    private bool IsPinned(int period) => Has(period + Middle);

    private int Gap(int period) => _persistentErrors && period > 0 ? 1 : 0;

    private LinearForm[] Pinned(int last)
    {
        LinearForm[] parts = [new(Values[last] / Tent[Middle]), .. Factors.Select(_ => new LinearForm())];
        for (var lag = 0; lag <= Reach; lag++)
        {
            if (lag != Middle)
                parts[0].Add(Grid.At(last - lag, _slot), -Tent[lag] / Tent[Middle]);
            for (var k = 0; k < Factors.Length; k++)
                parts[k + 1].Add(Grid.At(last - lag, Factors[k]), Tent[lag] / Tent[Middle]);
        }
        return parts;
    }

    private LinearForm Shock(int period, SeriesLaw law)
    {
        var shock = AddError(new(), period, 1, law);
        return Gap(period) == 0 ? shock : AddError(shock, period - 1, -law.Persistence, law);
    }

    private LinearForm AddError(LinearForm form, int period, double weight, SeriesLaw law)
    {
        for (var part = 0; part < _parts[period].Length; part++)
            form.Add(part == 0 ? weight : -weight * law.Loadings[part - 1], _parts[period][part]);
        return form;
    }
}
