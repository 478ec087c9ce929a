using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.StateSpace;

/// <summary>
/// y(t) = Design(t) a(t) + N(0, Noise); a(t + 1) = Drift + Transition a(t) + N(0, Shocks). The initial mean and
/// covariance describe the state at the first row, before it is observed. Noise is diagonal or positive definite.
/// </summary>
internal sealed record StateSpaceModel(
    Func<int, Matrix> Design,
    Matrix Noise,
    double[] Drift,
    Matrix Transition,
    Matrix Shocks,
    double[] InitialMean,
    Matrix InitialCovariance
);

/// <summary>What is known of the state at one row.</summary>
internal sealed record StateEstimate(double[] Mean, Matrix Covariance);
