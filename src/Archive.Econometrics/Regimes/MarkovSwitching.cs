using Archive.Econometrics.Numerics;
using Archive.Econometrics.Optimisation;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Regimes;

/// <summary>
/// Maximum likelihood for a regression with two Markov regimes, from several fixed starts. The search runs on orthonormal regressors and the standardised
/// linear residuals, so the data's units do not matter. Its coordinates are two persistences, two variances, and each regime's coefficients in turn;
/// the second regime's copy of anything that does not switch lies idle.
/// </summary>
internal sealed class MarkovSwitching
{
    /// <summary>As a share of the linear model's. Without a floor the likelihood has no maximum: a regime could shrink onto one observation.</summary>
    private const double LeastVariance = 1e-3;
    private const double LeastProbability = 1e-6;
    private const int FirstCoefficient = 4;

    /// <summary>
    /// Each regime's log-odds of lasting, then how far the first starts from the second in its first coefficient, its other ones and its log variance.
    /// </summary>
    private static readonly (
        double StayFirst,
        double StaySecond,
        double Level,
        double Slopes,
        double Variance
    )[] Starts =
    [
        (1, 2.2, -1.5, 0, 0),
        (2.2, 1, -1.5, 0, 0),
        (3, 3, -0.5, 0, 2),
        (3, 3, -0.5, 0, -2),
        (-1.5, 0.3, -1.5, 0, 0),
        (0.3, -1.5, -1.5, 0, 0),
        (1.5, 1.5, -0.3, 1, 0.5),
        (1.5, 1.5, -0.3, -1, 0.5),
        (0, 3.5, -3.5, 0, 1),
        (0, 3.5, 3.5, 0, 1),
    ];

    private readonly Matrix _basis;
    private readonly int _switching;
    private readonly bool _varianceSwitches;
    private readonly RegimeFilter _filter;
    private readonly double[] _weighted;

    private MarkovSwitching(Matrix basis, double[] target, int switching, bool varianceSwitches)
    {
        _basis = basis;
        _switching = switching;
        _varianceSwitches = varianceSwitches;
        _filter = new(basis, target);
        _weighted = new double[target.Length];
    }

    /// <summary>
    /// The design's first <paramref name="switching"/> columns have a coefficient in each regime. Regime 0 has the lower mean, or else the higher
    /// variance.
    /// </summary>
    public static RegimeFilter Fit(Matrix design, double[] target, int switching, bool varianceSwitches)
    {
        EstimationException.RequireRows(
            design.Rows,
            2 * (design.Columns + switching + 4),
            "A Markov-switching regression"
        );
        var linear = Ols.Fit(design, target);
        if (linear.IsExact)
            throw new EstimationException(
                EstimationException.Collinear,
                "The regressors fit the target exactly, so there are no regimes to tell apart."
            );
        var qr = Qr.Of(design);
        var scale = Math.Sqrt(linear.ResidualSumOfSquares / design.Rows);
        var search = new MarkovSwitching(
            Math.Sqrt(design.Rows) * qr.Q(),
            Array.ConvertAll(linear.Residuals, residual => residual / scale),
            switching,
            varianceSwitches
        );

        // A regime that sits on the floor has fitted a few points exactly, which says nothing of the next one.
        var best = Enumerable
            .Range(0, Starts.Length)
            .Select(start => Bfgs.Minimise(search.Loss, search.Start(start), tolerance: 1e-6, iterations: 150))
            .OrderBy(minimum => search.RegimesAt(minimum.At).Any(regime => regime.Variance < 2 * LeastVariance))
            .ThenBy(minimum => minimum.Value)
            .First();

        Regime InOwnUnits(Regime regime)
        {
            double[] coefficients = [.. linear.Coefficients];
            Vectors.Axpy(scale, qr.Solve(search._basis * regime.Coefficients), coefficients);
            return regime with { Coefficients = coefficients, Variance = regime.Variance * scale * scale };
        }
        return new RegimeFilter(design, target).Run([
            .. search
                .RegimesAt(best.At)
                .OrderBy(regime => Vectors.Sum(search._basis * regime.Coefficients))
                .ThenByDescending(regime => regime.Variance)
                .Select(InOwnUnits),
        ]);
    }

    private int VarianceAt(int regime) => 2 + (_varianceSwitches ? regime : 0);

    private int CoefficientAt(int regime, int column) =>
        FirstCoefficient + column + (column < _switching ? regime * _basis.Columns : 0);

    private double[] Start(int number)
    {
        var start = Starts[number];
        var point = new double[FirstCoefficient + _basis.Columns + _switching];
        (point[0], point[1]) = (start.StayFirst, start.StaySecond);
        var shareOfFirst = (1 - Logistic(point[1])) / (2 - Logistic(point[0]) - Logistic(point[1]));
        for (var regime = 0; regime < 2; regime++)
        {
            var side = 1 - regime - shareOfFirst;
            point[VarianceAt(regime)] = -0.5 + (_varianceSwitches ? side * start.Variance : 0);
            for (var column = 0; column < _switching; column++)
                point[CoefficientAt(regime, column)] = side * (column == 0 ? start.Level : start.Slopes);
        }
        return point;
    }

    private Regime[] RegimesAt(double[] point) => [RegimeAt(point, 0), RegimeAt(point, 1)];

    private Regime RegimeAt(double[] point, int regime)
    {
        var coefficients = new double[_basis.Columns];
        for (var column = 0; column < coefficients.Length; column++)
            coefficients[column] = point[CoefficientAt(regime, column)];
        return new(
            coefficients,
            LeastVariance + Portable.Exp(point[VarianceAt(regime)]),
            LeastProbability + (1 - 2 * LeastProbability) * Logistic(point[regime])
        );
    }

    /// <summary>Minus the log likelihood per row. Its gradient is that of the complete data, averaged over the smoothed regimes.</summary>
    private double Loss(double[] point, double[] gradient)
    {
        var regimes = _filter.Run(RegimesAt(point)).Regimes;
        Array.Clear(gradient);
        for (var regime = 0; regime < 2; regime++)
        {
            var (residuals, smoothed, (_, variance, stay)) = (
                _filter.Residuals[regime],
                _filter.Smoothed,
                regimes[regime]
            );
            for (var t = 0; t < _weighted.Length; t++)
                _weighted[t] = (regime == 0 ? smoothed[t] : 1 - smoothed[t]) * residuals[t];
            for (var column = 0; column < _basis.Columns; column++)
                gradient[CoefficientAt(regime, column)] += Vectors.Dot(_weighted, _basis.Column(column)) / variance;

            var rows = regime == 0 ? Vectors.Sum(smoothed) : smoothed.Length - Vectors.Sum(smoothed);
            gradient[VarianceAt(regime)] +=
                (Vectors.Dot(_weighted, residuals) / variance - rows) * (variance - LeastVariance) / (2 * variance);

            var startsInOther = regime == 0 ? 1 - smoothed[0] : smoothed[0];
            var byStay =
                _filter.Moves[3 * regime] / stay
                - (_filter.Moves[1 + regime] + startsInOther) / (1 - stay)
                + 1 / (2 - regimes[0].Stay - regimes[1].Stay);
            gradient[regime] =
                byStay * (stay - LeastProbability) * (1 - LeastProbability - stay) / (1 - 2 * LeastProbability);
        }
        Vectors.Scale(-1.0 / _basis.Rows, gradient);
        return -_filter.LogLikelihood / _basis.Rows;
    }

    private static double Logistic(double x) => 1 / (1 + Portable.Exp(-x));
}
