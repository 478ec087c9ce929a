using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.StateSpace;

/// <summary>
/// The coordinates in which a <see cref="TimeVaryingRegression"/> is searched for: the log of the noise, then each
/// coefficient's spread and, if they are stationary, their means and their persistences. All are relative to the fit
/// with fixed coefficients, so the data's units do not matter.
/// </summary>
internal sealed class CoefficientSearchSpace
{
    private const double MaxPersistence = 0.999;

    private readonly CoefficientLaw _law;
    private readonly double? _initialVariance;
    private readonly Matrix[] _designRows;
    private readonly double[] _fixedCoefficients;
    private readonly double _noise;
    private readonly double _targetMeanSquare;

    // A coefficient's unit is the change that moves the fit by one residual standard deviation.
    private readonly double[] _units;

    public CoefficientSearchSpace(Matrix design, double[] target, CoefficientLaw law, double? initialVariance)
    {
        _law = law;
        _initialVariance = initialVariance;

        var qr = DesignMatrix.FullRank(design);
        _fixedCoefficients = qr.Solve(target);
        _noise = Vectors.SumOfSquares(qr.Residuals(target)) / design.Rows;
        _targetMeanSquare = Vectors.SumOfSquares(target) / design.Rows;
        if (!(_noise > 1e-20 * _targetMeanSquare))
            throw new EstimationException(
                EstimationException.Collinear,
                "The regressors fit the target exactly, so there is no noise to estimate."
            );

        _units = new double[design.Columns];
        for (var k = 0; k < design.Columns; k++)
            _units[k] = Math.Sqrt(_noise * design.Rows / Vectors.SumOfSquares(design.Column(k)));

        _designRows = [.. Enumerable.Range(0, design.Rows).Select(t => new Matrix(1, design.Columns, design.Row(t)))];
    }

    private int Size => _units.Length;

    /// <summary>
    /// The point with the noise and means of the fixed fit, and these coordinates for every coefficient.
    /// </summary>
    public double[] Start(double spread, double persistence)
    {
        var spreads = Enumerable.Repeat(spread, Size);
        if (_law == CoefficientLaw.RandomWalk)
            return [0, .. spreads];

        return [0, .. spreads, .. new double[Size], .. Enumerable.Repeat(persistence, Size)];
    }

    public StateSpaceModel ModelAt(double[] point)
    {
        var model = new StateSpaceModel(
            Design: t => _designRows[t],
            Noise: Matrix.FromDiagonal(_noise * PortableMath.Exp(point[0])),
            Drift: new double[Size],
            Transition: Matrix.Identity(Size),
            Shocks: new Matrix(Size, Size),
            InitialMean: new double[Size],
            InitialCovariance: new Matrix(Size, Size)
        );
        for (var k = 0; k < Size; k++)
        {
            var spread = point[1 + k] * _units[k];
            model.Shocks[k, k] = spread * spread;
            if (_law == CoefficientLaw.RandomWalk)
                model.InitialCovariance[k, k] = _initialVariance ?? VagueVariance(k);
            else
                MakeStationary(model, k, point);
        }

        return model;
    }

    private double VagueVariance(int k) => 1e4 * _targetMeanSquare / _noise * _units[k] * _units[k];

    /// <summary>Makes coefficient k an AR(1) that starts from its long-run distribution.</summary>
    private void MakeStationary(StateSpaceModel model, int k, double[] point)
    {
        var mean = _fixedCoefficients[k] + point[1 + Size + k] * _units[k];
        var unbounded = point[1 + 2 * Size + k];
        var persistence = MaxPersistence * unbounded / Math.Sqrt(1 + unbounded * unbounded);

        model.Transition[k, k] = persistence;
        model.Drift[k] = (1 - persistence) * mean;
        model.InitialMean[k] = mean;
        model.InitialCovariance[k, k] = model.Shocks[k, k] / (1 - persistence * persistence);
    }
}
