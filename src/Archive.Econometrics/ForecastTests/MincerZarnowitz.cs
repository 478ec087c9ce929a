using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.ForecastTests;

/// <summary>
/// The regression of outcomes on a constant and their forecasts, with the Wald test that it is (0, 1) under Newey-West
/// errors.
/// </summary>
internal sealed record MincerZarnowitz(double Intercept, double Slope, AccuracyTestResult Verdict)
{
    /// <summary>Null where the forecasts are constant, too few, or fit exactly.</summary>
    public static MincerZarnowitz? Test(double[] actual, double[] forecasts, int steps)
    {
        try
        {
            var fit = Ols.Fit(DesignMatrix.WithConstant(Matrix.FromColumns(forecasts)), actual);
            if (fit.IsExact || steps >= fit.ResidualDegrees)
                return null;

            var wald = fit.Wald(Matrix.Identity(2), [0, 1], Errors.NeweyWest(steps - 1));
            return new(fit.Coefficients[0], fit.Coefficients[1], new(wald.Statistic, wald.P));
        }
        catch (EstimationException)
        {
            return null;
        }
    }
}
