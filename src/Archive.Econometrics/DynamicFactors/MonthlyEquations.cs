using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.DynamicFactors;

/// <summary>
/// A series at the panel's own frequency. An AR(1) error less its share of the last error seen is independent of the
/// past, across any gap, so the errors need no unknowns of their own and the cost grows only linearly with the number
/// of series.
/// </summary>
internal sealed class MonthlyEquations : SeriesEquations
{
    /// <summary>Runs of consecutive values that each follow the one before by the same gap.</summary>
    private readonly List<Run> _runs = [];

    public MonthlyEquations(StateIndex grid, double[] values, int[] factors, bool persistentErrors)
        : base(grid, values, factors)
    {
        var last = -1;
        for (var period = 0; period < values.Length; period++)
        {
            if (!Has(period))
                continue;

            var gap = persistentErrors && last >= 0 ? period - last : 0;
            var extendsRun = _runs.Count > 0 && last == period - 1 && _runs[^1].Gap == gap;
            if (extendsRun)
                _runs[^1] = _runs[^1] with { Count = _runs[^1].Count + 1 };
            else
                _runs.Add(new(Start: period, Count: 1, gap));
            last = period;
        }
    }

    public override double ErrorScale => 1;

    public override void Link(int[] earliest)
    {
        // The factors' own autoregression already links neighbours.
        foreach (var (start, _, gap) in _runs)
            earliest[start] = Math.Min(earliest[start], start - gap);
    }

    public override void AddTo(NormalEquations equations, SeriesLaw law)
    {
        var weighted = new double[Grid.Periods];
        equations.ConstantTerm += DivideByCovariance(Values, law, weighted);
        for (var k = 0; k < Factors.Length; k++)
            equations.AddToRight(Factors[k], law.Loadings[k], weighted);

        foreach (var (start, count, gap) in _runs)
        {
            var (carried, variance) = law.Across(gap);
            equations.ConstantTerm += count * PortableMath.Log(variance);
            equations.AddRun(start, count, 0, 1 / variance, Factors, law.Loadings);
            if (gap == 0)
                continue;

            equations.AddRun(start - gap, count, 0, carried * carried / variance, Factors, law.Loadings);
            equations.AddRun(start, count, gap, -carried / variance, Factors, law.Loadings);
        }
    }

    public override IReadOnlyList<ErrorMoments> Moments(Expectations expected)
    {
        var size = Factors.Length + 1;
        var moments = new List<ErrorMoments>();
        foreach (var (start, count, gap) in _runs)
        {
            var at = moments.FindIndex(part => part.Gap == gap);
            if (at < 0)
            {
                at = moments.Count;
                moments.Add(ErrorMoments.Zero(gap, count: 0, size));
            }

            var sums = moments[at] with { Count = moments[at].Count + count };
            moments[at] = sums;
            AddProducts(sums.Now, expected, start, count, 0);
            if (gap == 0)
                continue;

            AddProducts(sums.Cross, expected, start, count, gap);
            AddProducts(sums.Before, expected, start - gap, count, 0);
        }

        return moments;
    }

    /// <summary>The error is a bridge between the nearest errors seen on either side.</summary>
    public override CellForm Cell(int period, SeriesLaw law)
    {
        var before = Array.FindLastIndex(Values, period, value => !double.IsNaN(value));
        var after = Array.FindIndex(Values, period, value => !double.IsNaN(value));

        var (fromBefore, variance) = law.Across(before < 0 ? 0 : period - before);
        var (toAfter, varianceAfter) = law.Across(after < 0 ? 0 : after - period);
        var noise = 1 / (1 / variance + toAfter * toAfter / varianceAfter);

        (int Period, double Weight)[] sides =
        [
            (before, noise * fromBefore / variance),
            (after, noise * toAfter / varianceAfter),
        ];
        var direct = Array.FindAll(sides, side => side.Weight != 0);

        var form = new LinearForm(direct.Sum(side => side.Weight * Values[side.Period]));
        AddCommon(form, period, 1, law);
        foreach (var (seen, weight) in direct)
            AddCommon(form, seen, -weight, law);
        return new(form, direct, noise);
    }

    public override double[] Weights(double[] covariance, SeriesLaw law)
    {
        var common = new double[Grid.Periods];
        for (var period = 0; period < common.Length; period++)
        for (var k = 0; k < Factors.Length; k++)
            common[period] += law.Loadings[k] * covariance[Grid.At(period, Factors[k])];

        var weights = new double[Grid.Periods];
        DivideByCovariance(common, law, weights);
        return weights;
    }

    /// <summary>
    /// Adds the inverse of the seen errors' covariance times a path to <paramref name="result"/>, and returns the
    /// path's product with that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DivideByCovariance(double[] path, SeriesLaw law, double[] result)
    {
        foreach (var (start, count, gap) in _runs)
        {
            var (carried, variance) = law.Across(gap);
            var now = path.AsSpan(start, count);
            var before = path.AsSpan(start - gap, count);
            Vectors.Axpy(1 / variance, now, result.AsSpan(start, count));
            if (gap == 0)
                continue;

            Vectors.Axpy(-carried / variance, before, result.AsSpan(start, count));
            Vectors.Axpy(-carried / variance, now, result.AsSpan(start - gap, count));
            Vectors.Axpy(carried * carried / variance, before, result.AsSpan(start - gap, count));
        }

        var square = 0.0;
        foreach (var (start, count, _) in _runs)
            square += Vectors.Dot(path.AsSpan(start, count), result.AsSpan(start, count));
        return square;
    }

    private void AddProducts(Matrix sums, Expectations expected, int start, int count, int gap)
    {
        var now = Values.AsSpan(start, count);
        var before = Values.AsSpan(start - gap, count);
        sums[0, 0] += Vectors.Dot(now, before);
        for (var i = 0; i < Factors.Length; i++)
        {
            var path = expected.Factors[Factors[i]];
            var withEarlierFactor = Vectors.Dot(now, path.AsSpan(start - gap, count));
            sums[0, i + 1] += withEarlierFactor;
            sums[i + 1, 0] += gap == 0 ? withEarlierFactor : Vectors.Dot(path.AsSpan(start, count), before);
            for (var j = 0; j < Factors.Length; j++)
                sums[i + 1, j + 1] += expected.Sum(start, count, gap, Factors[i], Factors[j]);
        }
    }

    private readonly record struct Run(int Start, int Count, int Gap);
}
