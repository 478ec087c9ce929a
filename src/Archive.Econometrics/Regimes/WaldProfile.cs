using System.Runtime.CompilerServices;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regimes;

/// <summary>
/// The robust (HC0) Wald statistic of equal regimes at every cut of one ordering. The sum of x x' (y - x'b)^2 expands
/// into running sums of x x' y^2, x x' x y and x x' x x', so a cut costs the same however many rows there are.
/// Symmetric matrices are packed as their lower triangles.
/// </summary>
internal sealed class WaldProfile
{
    private readonly int _size;
    private readonly (int Row, int Column)[] _pairs;
    private readonly int[] _rows;

    /// <summary>For each row in order: x, x x' x, and last the x x' that goes with y squared.</summary>
    private readonly double[][] _powers;
    private readonly CutMaps[] _cuts;
    private readonly AlignedLanes _all;
    private readonly AlignedLanes _low;
    private readonly AlignedLanes _high;
    private readonly AlignedLanes _lowCoefficients;
    private readonly AlignedLanes _highCoefficients;
    private readonly AlignedLanes _products;
    private readonly AlignedLanes _meat;
    private readonly AlignedLanes _covariance;

    public WaldProfile(Matrix basis, ThresholdOrder ordering)
    {
        _size = basis.Columns;
        _rows = ordering.Rows;
        _pairs = LowerTriangle(_size);
        _powers = Array.ConvertAll(_rows, row => Powers(basis.Row(row)));

        _all = new(_powers[0].Length);
        _low = new(_powers[0].Length);
        _high = new(_powers[0].Length);
        _lowCoefficients = new(_size);
        _highCoefficients = new(_size);
        _products = new(_pairs.Length);
        _meat = new(_pairs.Length);
        _covariance = new(_pairs.Length);

        _cuts = MapCuts(ordering.Cuts);
    }

    private static (int Row, int Column)[] LowerTriangle(int size)
    {
        var pairs = new List<(int Row, int Column)>();
        for (var row = 0; row < size; row++)
        for (var column = 0; column <= row; column++)
            pairs.Add((row, column));

        return [.. pairs];
    }

    private CutMaps[] MapCuts(IReadOnlyList<ThresholdCut> cuts)
    {
        // Entry n is the sum of x x' x x' over the first n rows.
        var fourths = new double[_rows.Length + 1][];
        fourths[0] = new double[_pairs.Length * _pairs.Length];
        for (var row = 0; row < _rows.Length; row++)
            fourths[row + 1] = AddFourth(fourths[row], _powers[row].AsSpan(^_pairs.Length));

        var maps = new CutMaps[cuts.Count];
        for (var i = 0; i < maps.Length; i++)
        {
            var cut = cuts[i];
            var low = MapsOf(cut.LowInverse, fourths[cut.RowsLow]);
            var high = MapsOf(cut.HighInverse, Vectors.Subtract(fourths[^1], fourths[cut.RowsLow]));
            maps[i] = new CutMaps(cut.RowsLow, low, high);
        }

        return maps;
    }

    /// <summary>Writes the statistic at each cut, for targets whose scale is about 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Lanes[] targets, Lanes[] statistics)
    {
        var all = _all.Span;
        var low = _low.Span;
        var high = _high.Span;
        all.Clear();
        low.Clear();
        for (var row = 0; row < _rows.Length; row++)
            Accumulate(_powers[row], targets[_rows[row]], all);

        for (int cut = 0, row = 0; cut < _cuts.Length; cut++)
        {
            for (; row < _cuts[cut].RowsLow; row++)
                Accumulate(_powers[row], targets[_rows[row]], low);

            for (var i = 0; i < all.Length; i++)
                high[i] = all[i] - low[i];

            _covariance.Span.Clear();
            Regress(_cuts[cut].Low, low, _lowCoefficients.Span);
            Regress(_cuts[cut].High, high, _highCoefficients.Span);
            statistics[cut] = Distance();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(double[] powers, in Lanes target, Span<Lanes> sums)
    {
        var y = target;
        var firstSquare = sums.Length - _pairs.Length;
        for (var i = 0; i < firstSquare; i++)
            sums[i] = sums[i].Plus(powers[i], y);

        y *= y;
        for (var i = firstSquare; i < sums.Length; i++)
            sums[i] = sums[i].Plus(powers[i], y);
    }

    /// <summary>Finds one side's coefficients, and adds their covariance to the total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regress(SideMaps side, Span<Lanes> sums, Span<Lanes> coefficients)
    {
        var products = _products.Span;
        var meat = _meat.Span;
        coefficients.Clear();
        Lanes.AddProduct(side.Inverse, sums[.._size], coefficients);
        for (var pair = 0; pair < _pairs.Length; pair++)
        {
            products[pair] = coefficients[_pairs[pair].Row] * coefficients[_pairs[pair].Column];
            Lanes cross = default;
            for (var k = 0; k < coefficients.Length; k++)
                cross += sums[_size * (pair + 1) + k] * coefficients[k];

            meat[pair] = sums[sums.Length - _pairs.Length + pair].Plus(-2, cross);
        }

        Lanes.AddProduct(side.Fourth, products, meat);
        Lanes.AddProduct(side.Sandwich, meat, _covariance.Span);
    }

    /// <summary>
    /// The squared gap between the sides' coefficients in the metric of its covariance, by elimination from the last
    /// row up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Distance()
    {
        var gap = _lowCoefficients.Span;
        var covariance = _covariance.Span;
        for (var k = 0; k < _size; k++)
            gap[k] -= _highCoefficients.Span[k];

        Lanes distance = default;
        for (var k = _size - 1; k >= 0; k--)
        {
            var start = k * (k + 1) / 2;
            var precision = covariance[start + k].ReciprocalAbove(1e-10);
            distance += gap[k] * gap[k] * precision;
            for (int i = 0, pair = 0; i < k; i++)
            {
                var factor = covariance[start + i] * precision;
                gap[i] -= factor * gap[k];
                for (var j = 0; j <= i; j++)
                    covariance[pair++] -= factor * covariance[start + j];
            }
        }

        return distance;
    }

    private double[] Powers(double[] x)
    {
        var powers = new double[_size + _pairs.Length * (_size + 1)];
        x.CopyTo(powers, 0);
        for (var pair = 0; pair < _pairs.Length; pair++)
        {
            var square = x[_pairs[pair].Row] * x[_pairs[pair].Column];
            powers[powers.Length - _pairs.Length + pair] = square;
            Vectors.Axpy(square, x, powers.AsSpan(_size * (pair + 1), _size));
        }

        return powers;
    }

    private double[] AddFourth(double[] sum, ReadOnlySpan<double> squares)
    {
        var next = new double[sum.Length];
        for (var p = 0; p < _pairs.Length; p++)
        for (var q = 0; q < _pairs.Length; q++)
        {
            // An entry off the diagonal stands for its mirror image too.
            var copies = _pairs[q].Row == _pairs[q].Column ? 1 : 2;
            var at = p * _pairs.Length + q;
            next[at] = sum[at] + squares[p] * squares[q] * copies;
        }

        return next;
    }

    private SideMaps MapsOf(Matrix inverse, double[] fourth)
    {
        var sandwich = new double[fourth.Length];
        var at = 0;
        foreach (var (i, j) in _pairs)
        foreach (var (k, l) in _pairs)
            sandwich[at++] = inverse[i, k] * inverse[j, l] + (k == l ? 0 : inverse[i, l] * inverse[j, k]);

        return new(inverse.Data, fourth, sandwich);
    }

    /// <summary>
    /// What no draw changes: the maps from X'y to b, from b b' to its term of the meat, and from the meat to the
    /// covariance.
    /// </summary>
    private sealed record SideMaps(double[] Inverse, double[] Fourth, double[] Sandwich);

    private readonly record struct CutMaps(int RowsLow, SideMaps Low, SideMaps High);
}
