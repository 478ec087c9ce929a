using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>
/// How the covariance of coefficients is estimated. Default: plain, for independent errors of one variance.
/// </summary>
internal readonly record struct CovarianceEstimator(bool IsRobust, int Lags, bool CorrectsDegrees)
{
    public static CovarianceEstimator Plain => default;

    /// <summary>White's estimator.</summary>
    public static CovarianceEstimator Hc0 => new(IsRobust: true, Lags: 0, CorrectsDegrees: false);

    /// <summary>White's estimator times n / (n - k).</summary>
    public static CovarianceEstimator Hc1 => Hc0 with { CorrectsDegrees = true };

    /// <summary>
    /// Bartlett weights 1 - j / (lags + 1), with neither prewhitening nor a correction for degrees of freedom.
    /// </summary>
    public static CovarianceEstimator NeweyWest(int lags) => Hc0 with { Lags = lags };

    /// <summary>
    /// The robust covariance of an estimator whose score at a row is that row of regressors times its residual.
    /// </summary>
    public Matrix Sandwich(Matrix inverseHessian, Matrix regressors, double[] residuals)
    {
        var scores = Matrix.Create(regressors.Rows, regressors.Columns, (row, column) =>
            regressors[row, column] * residuals[row]
        );
        var meat = scores.Gram();
        for (var lag = 1; lag <= Math.Min(Lags, scores.Rows - 1); lag++)
        {
            var cross = scores.Slice(lag.., ..).TransposeTimes(scores.Slice(..^lag, ..));
            meat += Autocorrelation.BartlettWeight(lag, Lags) * (cross + cross.Transpose());
        }

        var correction = CorrectsDegrees ? (double)scores.Rows / (scores.Rows - scores.Columns) : 1;
        return correction * (inverseHessian * meat * inverseHessian);
    }
}
