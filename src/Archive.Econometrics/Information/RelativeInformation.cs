using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Information;

/// <summary>When a series counts as informative.</summary>
internal enum SelectionRule
{
    /// <summary>
    /// An F test on the published values alone, corrected for persistence and for being the best of all candidates at
    /// all lags.
    /// </summary>
    Guarded,

    /// <summary>Maranhão and Castro's chi-squared test at its nominal level.</summary>
    Paper,
}

/// <summary>One place in the ordering.</summary>
/// <param name="Square">
/// The squared canonical correlation of the series with the target and the series before it.
/// </param>
/// <param name="Information">
/// The relative information, -ln det(correlations) / (cN), of the set with this series in it.
/// </param>
/// <param name="Statistic">Bartlett's, with as many degrees of freedom as the set had members.</param>
/// <param name="P">The rule's p-value.</param>
internal sealed record SelectionStep(
    int Column,
    double Square,
    double Information,
    double Statistic,
    double P,
    bool IsSelected
);

/// <summary>
/// The ordering at one lag, up to the first series refused, and the series passed over as exact combinations of earlier
/// ones.
/// </summary>
internal sealed record SeriesRanking(int Lag, IReadOnlyList<SelectionStep> Steps, IReadOnlyList<int> Collinear);

/// <summary>
/// Orders a panel by what each series adds to the relative information of a set that starts as the target alone. The
/// set is kept as an orthonormal basis, so a step costs one pass over the panel and no series-by-series matrix is
/// formed.
/// </summary>
internal sealed class RelativeInformation
{
    /// <summary>The paper's c, ln(2 pi e).</summary>
    private const double Entropy = 2 * SpecialFunctions.HalfLogTwoPi + 1;

    /// <summary>A series with less of its variance unexplained is an exact combination of the set.</summary>
    private const double MinUnexplained = 1e-12;

    private readonly SelectionRule _rule;

    /// <summary>The series as the rule tests them, each centred and of length 1.</summary>
    private readonly Matrix _tested;
    private readonly double[] _publishedRows;
    private readonly double[] _persistence;

    /// <summary>Each series' squared correlation with the set.</summary>
    private readonly double[] _squares;
    private readonly bool[] _isCandidate;
    private readonly List<double[]> _basis = [];
    private double _logDeterminant;
    private double _basisPersistence;

    private RelativeInformation(Matrix published, Matrix filled, int rows, SelectionRule rule)
    {
        var count = published.Columns;
        _rule = rule;
        _tested = new(rows, count);
        _publishedRows = new double[count];
        _persistence = new double[count];
        _squares = new double[count];
        _isCandidate = new bool[count];

        var source = rule == SelectionRule.Paper ? filled : published;
        for (var column = 0; column < count; column++)
        {
            var tested = _tested.Column(column);
            source.Column(column)[..rows].CopyTo(tested);
            _isCandidate[column] = ToUnitLength(tested);
            _persistence[column] = Persistence(tested);
            foreach (var value in published.Column(column)[..rows])
                _publishedRows[column] += double.IsNaN(value) ? 0 : 1;
        }
    }

    /// <summary>The orderings of the panel, moved back by each lag, against the target.</summary>
    /// <param name="published">Rows by series, NaN where a value is missing.</param>
    /// <param name="filled">The same with its gaps backdated.</param>
    public static SeriesRanking[] Select(
        double[] target,
        Matrix published,
        Matrix filled,
        IReadOnlyList<int> lags,
        SelectionRule rule,
        double level
    )
    {
        EstimationException.RequireRows(target.Length, lags.Max() + 8, "Selection by relative information");
        DesignMatrix.RequireVarying(target.AsSpan(lags.Max()));

        var rankings = new SeriesRanking[lags.Count];
        foreach (var (index, lag) in lags.Index())
        {
            var search = new RelativeInformation(published, filled, target.Length - lag, rule);
            rankings[index] = search.Rank(target[lag..], filled, lag, level, lags.Count);
        }

        return rankings;
    }

    private SeriesRanking Rank(double[] target, Matrix filled, int lag, double level, int lagCount)
    {
        var steps = new List<SelectionStep>();
        var collinear = new List<int>();
        ToUnitLength(target);
        Include(target);
        var comparisons = (double)lagCount * _isCandidate.Count(isCandidate => isCandidate);

        // With as many members as rows the correlation matrix is singular, and the test undefined.
        while (_basis.Count < target.Length - 2)
        {
            var column = BestCandidate();
            if (column < 0)
                break;

            _isCandidate[column] = false;
            var direction = filled.Column(column)[..target.Length].ToArray();
            var unexplained = Orthogonalise(direction);
            if (unexplained < MinUnexplained)
            {
                collinear.Add(column);
                continue;
            }

            var members = _basis.Count;
            var statistic = Statistic(column);
            var p =
                _rule == SelectionRule.Paper
                    ? ChiSquared.Tail(statistic, members)
                    : Math.Min(1, comparisons * ExactP(column));
            _logDeterminant += PortableMath.Log(unexplained);
            var information = -_logDeterminant / (Entropy * (members + 1));
            steps.Add(new(column, _squares[column], information, statistic, p, IsSelected: p < level));
            if (p >= level)
                break;

            Include(direction);
        }

        return new(lag, steps, collinear);
    }

    /// <summary>
    /// The paper takes the largest correlation. The guarded rule takes the largest statistic, so that a short series
    /// cannot win by luck.
    /// </summary>
    /// <returns>The column, or -1 if none is left.</returns>
    private int BestCandidate()
    {
        var best = -1;
        var bestScore = 0.0;
        for (var column = 0; column < _squares.Length; column++)
        {
            if (!_isCandidate[column])
                continue;

            // -ln(1 - x) is at most x / (1 - x), which spares nearly all the logarithms.
            var square = _squares[column];
            var cannotWin =
                _rule == SelectionRule.Guarded && _publishedRows[column] * square < bestScore * (1 - square);
            if (cannotWin || EffectiveRows(column) < _basis.Count + 3)
                continue;

            var score = _rule == SelectionRule.Paper ? square : Statistic(column);
            if (score > bestScore)
            {
                best = column;
                bestScore = score;
            }
        }

        return best;
    }

    /// <summary>
    /// The published rows; under the guarded rule, as many independent ones as they are worth (Bartlett's formula for
    /// AR(1) series).
    /// </summary>
    private double EffectiveRows(int column)
    {
        var shared =
            _rule == SelectionRule.Paper ? 0 : Math.Max(0, _persistence[column] * _basisPersistence / _basis.Count);
        return _publishedRows[column] * (1 - shared) / (1 + shared);
    }

    private double Statistic(int column) =>
        -(EffectiveRows(column) - (_basis.Count + 2) / 2.0) * PortableMath.Log1p(-_squares[column]);

    /// <summary>
    /// The F test of the series' squared correlation with the set, as a beta distribution's upper tail.
    /// </summary>
    private double ExactP(int column)
    {
        var residualDegrees = EffectiveRows(column) - _basis.Count - 1;
        var square = _squares[column];
        return SpecialFunctions.IncompleteBeta(0.5 * _basis.Count, 0.5 * residualDegrees, square, 1 - square).Upper;
    }

    private void Include(double[] direction)
    {
        _basis.Add(direction);
        _basisPersistence += Persistence(direction);
        for (var column = 0; column < _squares.Length; column++)
        {
            var correlation = _isCandidate[column] ? Vectors.Dot(_tested.Column(column), direction) : 0;
            _squares[column] = Math.Min(1 - 1e-15, _squares[column] + correlation * correlation);
        }
    }

    /// <summary>
    /// Leaves the unit vector along what the set does not explain, and returns that part's share of the variance.
    /// </summary>
    private double Orthogonalise(double[] series)
    {
        ToUnitLength(series);
        foreach (var direction in _basis)
            Vectors.Axpy(-Vectors.Dot(direction, series), direction, series);

        var share = Vectors.SumOfSquares(series);
        Vectors.Scale(1 / Math.Sqrt(share), series);
        return share;
    }

    private static double Persistence(ReadOnlySpan<double> unit) =>
        Autocorrelation.Autocovariance(unit, 1) * unit.Length;

    /// <summary>Centres the values, sets gaps to zero and scales to length 1. False if they do not vary.</summary>
    private static bool ToUnitLength(Span<double> values)
    {
        var sum = 0.0;
        var count = 0.0;
        foreach (var value in values)
        {
            if (double.IsNaN(value))
                continue;

            sum += value;
            count++;
        }

        var mean = count == 0 ? 0 : sum / count;
        foreach (ref var value in values)
            value = double.IsNaN(value) ? 0 : value - mean;

        var norm = Vectors.Norm(values);
        var varies = norm > 1e-12 * Math.Abs(mean) * Math.Sqrt(count);
        Vectors.Scale(varies ? 1 / norm : 0, values);
        return varies;
    }
}
