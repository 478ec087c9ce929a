using Archive.Econometrics.Distributions;

namespace Archive.Econometrics.UnitRoots;

/// <summary>The outcome of a test of a unit root, or of stationarity.</summary>
/// <param name="Lags">Lagged differences in the regression, or the lags of the long-run variance.</param>
/// <param name="Rows">The rows of the regression.</param>
internal sealed record UnitRootTest(double Statistic, double P, CriticalValues Critical, int Lags, int Rows);
