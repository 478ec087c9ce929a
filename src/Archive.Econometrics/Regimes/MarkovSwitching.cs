using Archive.Econometrics.Numerics;
using Archive.Econometrics.Optimisation;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Regimes;

/// <summary>
/// Maximum likelihood for a regression with two Markov regimes, from several fixed starts. The search runs on
/// orthonormal regressors and the standardised linear residuals, so the data's units do not matter. Its coordinates are
/// two persistences, two variances, and each regime's coefficients in turn; the second regime's copy of anything that
/// does not switch lies idle.
/// </summary>
internal sealed class MarkovSwitching
{
    /// <summary>
    /// As a share of the linear model's. Without a floor the likelihood has no maximum: a regime could shrink onto one
    /// observation.
    /// </summary>
    private const double MinVariance = 1e-3;
    private const double MinProbability = 1e-6;
    private const int FirstCoefficient = 4;

    private static readonly StartingGuess[] Starts =
    [
        new(1, 2.2, -1.5, 0, 0),
        new(2.2, 1, -1.5, 0, 0),
        new(3, 3, -0.5, 0, 2),
        new(3, 3, -0.5, 0, -2),
        new(-1.5, 0.3, -1.5, 0, 0),
        new(0.3, -1.5, -1.5, 0, 0),
        new(1.5, 1.5, -0.3, 1, 0.5),
        new(1.5, 1.5, -0.3, -1, 0.5),
        new(0, 3.5, -3.5, 0, 1),
        new(0, 3.5, 3.5, 0, 1),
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
    /// The design's first <paramref name="switching"/> columns have a coefficient in each regime. Regime 0 has the
    /// lower mean, or else the higher variance.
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
        var basis = Math.Sqrt(design.Rows) * qr.Q();
        var standardised = Array.ConvertAll(linear.Residuals, residual => residual / scale);
        var regimes = new MarkovSwitching(basis, standardised, switching, varianceSwitches).Search();
        var ordered = regimes
            .OrderBy(regime => Vectors.Sum(basis * regime.Coefficients))
            .ThenByDescending(regime => regime.Variance);
        return new RegimeFilter(design, target).Run([.. ordered.Select(InOwnUnits)]);

        Regime InOwnUnits(Regime regime)
        {
            double[] coefficients = [.. linear.Coefficients];
            Vectors.Axpy(scale, qr.Solve(basis * regime.Coefficients), coefficients);
            return regime with { Coefficients = coefficients, Variance = regime.Variance * scale * scale };
        }
    }

    /// <summary>The regimes at the best of the optima that the starts lead to.</summary>
    private Regime[] Search()
    {
        var minima = Starts.Select(start => Bfgs.Minimise(Loss, PointOf(start), tolerance: 1e-6, iterations: 150));
        var best = minima.OrderBy(IsOnVarianceFloor).ThenBy(minimum => minimum.Value).First();
        return RegimesAt(best.At);
    }

    /// <summary>
    /// A regime that sits on the floor has fitted a few points exactly, which says nothing of the next one.
    /// </summary>
    private bool IsOnVarianceFloor(Minimum minimum) =>
        RegimesAt(minimum.At).Any(regime => regime.Variance < 2 * MinVariance);

    private int VarianceIndex(int regime) => 2 + (_varianceSwitches ? regime : 0);

    private int CoefficientIndex(int regime, int column) =>
        FirstCoefficient + column + (column < _switching ? regime * _basis.Columns : 0);

    private double[] PointOf(StartingGuess start)
    {
        var point = new double[FirstCoefficient + _basis.Columns + _switching];
        point[0] = start.StayFirst;
        point[1] = start.StaySecond;

        var shareOfFirst = (1 - Logistic(point[1])) / (2 - Logistic(point[0]) - Logistic(point[1]));
        for (var regime = 0; regime < 2; regime++)
        {
            var side = 1 - regime - shareOfFirst;
            point[VarianceIndex(regime)] = -0.5 + (_varianceSwitches ? side * start.Variance : 0);
            for (var column = 0; column < _switching; column++)
                point[CoefficientIndex(regime, column)] = side * (column == 0 ? start.Level : start.Slopes);
        }

        return point;
    }

    private Regime[] RegimesAt(double[] point) => [RegimeAt(point, 0), RegimeAt(point, 1)];

    private Regime RegimeAt(double[] point, int regime)
    {
        var coefficients = new double[_basis.Columns];
        for (var column = 0; column < coefficients.Length; column++)
            coefficients[column] = point[CoefficientIndex(regime, column)];

        var variance = MinVariance + PortableMath.Exp(point[VarianceIndex(regime)]);
        var stay = MinProbability + (1 - 2 * MinProbability) * Logistic(point[regime]);
        return new Regime(coefficients, variance, stay);
    }

    /// <summary>
    /// Minus the log likelihood per row. Its gradient is that of the complete data, averaged over the smoothed regimes.
    /// </summary>
    private double Loss(double[] point, double[] gradient)
    {
        var regimes = _filter.Run(RegimesAt(point)).Regimes;
        var smoothed = _filter.Smoothed;
        Array.Clear(gradient);
        for (var regime = 0; regime < 2; regime++)
        {
            var residuals = _filter.Residuals[regime];
            var variance = regimes[regime].Variance;
            var stay = regimes[regime].Stay;
            for (var t = 0; t < _weighted.Length; t++)
                _weighted[t] = (regime == 0 ? smoothed[t] : 1 - smoothed[t]) * residuals[t];

            for (var column = 0; column < _basis.Columns; column++)
                gradient[CoefficientIndex(regime, column)] += Vectors.Dot(_weighted, _basis.Column(column)) / variance;

            var rows = regime == 0 ? Vectors.Sum(smoothed) : smoothed.Length - Vectors.Sum(smoothed);
            gradient[VarianceIndex(regime)] +=
                (Vectors.Dot(_weighted, residuals) / variance - rows) * (variance - MinVariance) / (2 * variance);

            var startsInOther = regime == 0 ? 1 - smoothed[0] : smoothed[0];
            var stays = _filter.Moves[3 * regime];
            var leaves = _filter.Moves[1 + regime];
            var byStay =
                stays / stay - (leaves + startsInOther) / (1 - stay) + 1 / (2 - regimes[0].Stay - regimes[1].Stay);
            gradient[regime] =
                byStay * (stay - MinProbability) * (1 - MinProbability - stay) / (1 - 2 * MinProbability);
        }

        Vectors.Scale(-1.0 / _basis.Rows, gradient);
        return -_filter.LogLikelihood / _basis.Rows;
    }

    private static double Logistic(double x) => 1 / (1 + PortableMath.Exp(-x));

    /// <summary>
    /// Each regime's log-odds of lasting, then how far the first starts from the second in its first coefficient, its
    /// other ones and its log variance.
    /// </summary>
    private sealed record StartingGuess(
        double StayFirst,
        double StaySecond,
        double Level,
        double Slopes,
        double Variance
    );
}
