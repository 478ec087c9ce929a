namespace Archive.Econometrics.Optimisation;

/// <summary>
/// Where a search ended. It has not converged if it ran out of iterations or began at a point with no finite value.
/// </summary>
internal sealed record Minimum(double[] At, double Value, bool Converged);
