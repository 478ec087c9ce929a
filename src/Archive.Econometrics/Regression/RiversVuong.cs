using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>
/// Rivers and Vuong's two-step probit with endogenous regressors: their first-stage residuals join the probit as
/// controls.
/// </summary>
/// <param name="SecondStage">Its coefficients are the exogenous regressors', the endogenous ones',
/// then the residuals'. Its errors ignore the first stage.</param>
/// <param name="Structural">The exogenous and endogenous coefficients on the scale of an error of variance 1.</param>
internal sealed record RiversVuong(Probit SecondStage, double[] Structural)
{
    public static RiversVuong Fit(double[] outcomes, Matrix exogenous, Matrix endogenous, Matrix instruments)
    {
        var residuals = Qr.Of(Matrix.SideBySide(exogenous, instruments)).Residuals(endogenous);
        var probit = Probit.Fit(Matrix.SideBySide(exogenous, endogenous, residuals), outcomes);

        var controlTerm = residuals * probit.Coefficients[^endogenous.Columns..];
        var scale = Math.Sqrt(1 + Vectors.SumOfSquares(controlTerm) / outcomes.Length);
        var structural = Array.ConvertAll(probit.Coefficients[..^endogenous.Columns], value => value / scale);
        return new(probit, structural);
    }
}
