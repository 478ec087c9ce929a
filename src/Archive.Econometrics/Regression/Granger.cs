using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>Granger's test of whether one series helps to predict another.</summary>
internal static class Granger
{
    /// <summary>
    /// The F test that the lags of <paramref name="cause"/> add nothing to a constant and the lags of
    /// <paramref name="effect"/>.
    /// </summary>
    public static TestResult Test(double[] cause, double[] effect, int lags)
    {
        var name = $"The Granger test of order {lags}";
        EstimationException.RequireRows(effect.Length, 3 * lags + 3, name);

        var ownLags = DesignMatrix.Lags(effect, lags, lags);
        var causeLags = DesignMatrix.Lags(cause, lags, lags);
        var regressors = DesignMatrix.WithConstant(Matrix.SideBySide(ownLags, causeLags));
        var fit = DesignMatrix.FitForTest(regressors, effect.AsSpan(lags), name);
        return fit.FTest(^lags..);
    }
}
