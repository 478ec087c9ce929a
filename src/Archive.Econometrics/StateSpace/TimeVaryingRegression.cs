using Archive.Econometrics.Numerics;
using Archive.Econometrics.Optimisation;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.StateSpace;

/// <summary>How the coefficients of a <see cref="TimeVaryingRegression"/> move.</summary>
internal enum CoefficientLaw
{
    /// <summary>Each is a stationary AR(1) about its own mean.</summary>
    Stationary,
    RandomWalk,
}

/// <summary>A regression whose coefficients move independently of each other from row to row, by maximum likelihood.</summary>
internal sealed class TimeVaryingRegression
{
    private const double MaxPersistence = 0.999;

    private TimeVaryingRegression(StateSpaceModel model, Matrix target)
    {
        Model = model;
        Filter = KalmanFilter.Run(model, target);
    }

    public StateSpaceModel Model { get; }

    public KalmanFilter Filter { get; }

    /// <summary>
    /// The design holds the constant, if there is to be one. Random walks start at 0 with <paramref name="initialVariance"/>,
    /// which by default is vague in the data's own units.
    /// </summary>
    public static TimeVaryingRegression Fit(
        Matrix design,
        double[] target,
        CoefficientLaw law,
        double? initialVariance = null
    )
    {
        var size = design.Columns;
        EstimationException.RequireRows(design.Rows, 3 * size + 3, "A time-varying regression");
        var qr = DesignMatrix.FullRank(design);
        var fixedCoefficients = qr.Solve(target);
        var noise = Vectors.SumOfSquares(qr.Residuals(target)) / design.Rows;
        var magnitude = Vectors.SumOfSquares(target) / design.Rows;
        if (!(noise > 1e-20 * magnitude))
            throw new EstimationException(
                EstimationException.Collinear,
                "The regressors fit the target exactly, so there is no noise to estimate."
            );

        // A coefficient's unit is the change that moves the fit by one residual standard deviation.
        double[] units =
        [
            .. Enumerable
                .Range(0, size)
                .Select(k => Math.Sqrt(noise * design.Rows / Vectors.SumOfSquares(design.Column(k)))),
        ];
        Matrix[] rows = [.. Enumerable.Range(0, design.Rows).Select(t => new Matrix(1, size, design.Row(t)))];

        // The search is over the log of the noise, then each coefficient's spread and, if it is stationary, its mean and persistence.
        StateSpaceModel ModelAt(double[] point)
        {
            var model = new StateSpaceModel(
                t => rows[t],
                Matrix.FromDiagonal(noise * Portable.Exp(point[0])),
                new double[size],
                Matrix.Identity(size),
                new(size, size),
                new double[size],
                new(size, size)
            );
            for (var k = 0; k < size; k++)
            {
                var spread = point[1 + k] * units[k];
                model.Shocks[k, k] = spread * spread;
                if (law == CoefficientLaw.RandomWalk)
                {
                    model.InitialCovariance[k, k] = initialVariance ?? 1e4 * magnitude / noise * units[k] * units[k];
                    continue;
                }
                var free = point[1 + 2 * size + k];
                var persistence = model.Transition[k, k] = MaxPersistence * free / Math.Sqrt(1 + free * free);
                model.InitialMean[k] = fixedCoefficients[k] + point[1 + size + k] * units[k];
                model.Drift[k] = (1 - persistence) * model.InitialMean[k];
                model.InitialCovariance[k, k] = spread * spread / (1 - persistence * persistence);
            }
            return model;
        }

        double[] Start(double spread, double persistence) =>
            law == CoefficientLaw.RandomWalk
                ? [0, .. Enumerable.Repeat(spread, size)]
                : [0, .. Enumerable.Repeat(spread, size), .. new double[size], .. Enumerable.Repeat(persistence, size)];

        var data = Matrix.FromColumns(target);
        var best = new[] { Start(0.05, 2), Start(0.3, 0.5) }
            .Select(start =>
                Bfgs.Minimise(
                    point => -KalmanFilter.LogLikelihoodOf(ModelAt(point), data) / data.Rows,
                    start,
                    tolerance: 1e-5,
                    iterations: 100
                )
            )
            .MinBy(minimum => minimum.Value)!;
        return new(ModelAt(best.At), data);
    }

    /// <summary>The mean and variance of the target <paramref name="steps"/> rows after the last, at which the regressors are as given.</summary>
    public (double Mean, double Variance) Forecast(double[] regressors, int steps)
    {
        var (mean, covariance) = Coefficients(steps);
        return (Vectors.Dot(regressors, mean), Vectors.Dot(regressors, covariance * regressors) + Model.Noise[0, 0]);
    }

    /// <summary>The coefficients <paramref name="steps"/> rows after the last.</summary>
    public StateEstimate Coefficients(int steps)
    {
        var onward = Model with
        {
            Design = _ => Model.Design(0),
            InitialMean = Filter.Next.Mean,
            InitialCovariance = Filter.Next.Covariance,
        };
        return KalmanFilter.Run(onward, Matrix.Create(steps - 1, 1, (_, _) => double.NaN)).Next;
    }
}
