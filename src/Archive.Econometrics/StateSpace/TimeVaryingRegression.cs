using Archive.Econometrics.Numerics;
using Archive.Econometrics.Optimisation;

namespace Archive.Econometrics.StateSpace;

/// <summary>How the coefficients of a <see cref="TimeVaryingRegression"/> move.</summary>
internal enum CoefficientLaw
{
    /// <summary>Each is a stationary AR(1) about its own mean.</summary>
    Stationary,
    RandomWalk,
}

/// <summary>
/// A regression whose coefficients move independently of each other from row to row, by maximum likelihood.
/// </summary>
internal sealed class TimeVaryingRegression
{
    private TimeVaryingRegression(StateSpaceModel model, Matrix target)
    {
        Model = model;
        Filter = KalmanFilter.Run(model, target);
    }

    public StateSpaceModel Model { get; }

    public KalmanFilter Filter { get; }

    /// <summary>
    /// The design holds the constant, if there is to be one. Random walks start at 0 with
    /// <paramref name="initialVariance"/>, which by default is vague in the data's own units.
    /// </summary>
    public static TimeVaryingRegression Fit(
        Matrix design,
        double[] target,
        CoefficientLaw law,
        double? initialVariance = null
    )
    {
        EstimationException.RequireRows(design.Rows, 3 * design.Columns + 3, "A time-varying regression");
        var space = new CoefficientSearchSpace(design, target, law, initialVariance);
        var data = Matrix.FromColumns(target);

        double Loss(double[] point) => -KalmanFilter.LogLikelihoodOf(space.ModelAt(point), data) / data.Rows;
        double[][] starts = [space.Start(spread: 0.05, persistence: 2), space.Start(spread: 0.3, persistence: 0.5)];
        var minima = starts.Select(start => Bfgs.Minimise(Loss, start, tolerance: 1e-5, iterations: 100));
        var best = minima.MinBy(minimum => minimum.Value)!;
        return new(space.ModelAt(best.At), data);
    }

    /// <summary>
    /// The mean and variance of the target <paramref name="steps"/> rows after the last, at which the regressors are as
    /// given.
    /// </summary>
    public (double Mean, double Variance) Forecast(double[] regressors, int steps)
    {
        var (mean, covariance) = Coefficients(steps);
        var variance = Vectors.Dot(regressors, covariance * regressors) + Model.Noise[0, 0];
        return (Vectors.Dot(regressors, mean), variance);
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
        var unobserved = Matrix.Create(steps - 1, 1, (_, _) => double.NaN);
        return KalmanFilter.Run(onward, unobserved).Next;
    }
}
