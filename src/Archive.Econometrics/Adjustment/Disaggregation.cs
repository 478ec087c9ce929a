using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Adjustment;

/// <summary>A high-frequency series that agrees with its low-frequency totals.</summary>
/// <param name="Fit">The regression of the totals on the indicators' totals, whitened.</param>
internal sealed record Disaggregated(double[] Values, Ols Fit, double Rho, double LogLikelihood);

/// <summary>
/// Spreads low-frequency values over their sub-periods. Every method is the best linear estimate under some model of
/// the residual. Rows before the first total and after the last are extrapolated.
/// </summary>
/// <param name="periods">Rows to each total.</param>
/// <param name="averages">Whether a total is the mean of its rows, and not their sum.</param>
/// <param name="firstRow">The first row of the first total.</param>
internal sealed class Disaggregation(double[] totals, int periods, bool averages, int firstRow = 0)
{
    private const double MaxRho = 0.9999;

    /// <summary>
    /// A regression on a constant and the indicators with an AR(1) residual, whose coefficient is by default the most
    /// likely one from 0 up.
    /// </summary>
    public Disaggregated ChowLin(Matrix indicators, double? rho = null)
    {
        var regressors = DesignMatrix.WithConstant(indicators);
        var chosenRho = rho
            ?? ProfileLikelihood.Minimise(trial => -WithAr1Residual(regressors, trial).LogLikelihood, 0, MaxRho);
        return WithAr1Residual(regressors, chosenRho);
    }

    /// <summary>The same regression with a random walk from zero as its residual.</summary>
    public Disaggregated Fernandez(Matrix indicators) =>
        Estimate(totals, DesignMatrix.WithConstant(indicators), RandomWalkCovariance, rho: 1);

    /// <summary>
    /// The least squared changes in the ratio to the indicator, the first ratio being free (Cholette's form).
    /// </summary>
    public double[] DentonProportional(double[] indicator)
    {
        double Covariance(int i, int j) => indicator[i] * indicator[j] * RandomWalkCovariance(i, j);
        return Estimate(totals, Matrix.FromColumns(indicator), Covariance, rho: 1).Values;
    }

    /// <summary>The least squared changes in the difference from the indicator.</summary>
    public double[] DentonAdditive(double[] indicator)
    {
        var totalGaps = Vectors.Subtract(totals, Aggregate(Matrix.FromColumns(indicator)).Data);
        var constant = DesignMatrix.Powers(indicator.Length, 1);
        var gaps = Estimate(totalGaps, constant, RandomWalkCovariance, rho: 1).Values;
        return [.. gaps.Zip(indicator, (gap, value) => gap + value)];
    }

    private static double RandomWalkCovariance(int i, int j) => Math.Min(i, j) + 1;

    private Disaggregated WithAr1Residual(Matrix regressors, double rho)
    {
        double[] powers = [.. Enumerable.Range(0, regressors.Rows).Select(distance => PortableMath.Pow(rho, distance))];
        return Estimate(totals, regressors, (i, j) => powers[Math.Abs(i - j)], rho);
    }

    /// <summary>Generalised least squares on the totals, whose residuals are then spread over the rows.</summary>
    private Disaggregated Estimate(double[] targets, Matrix regressors, Func<int, int, double> covariance, double rho)
    {
        EstimationException.RequireRows(targets.Length, regressors.Columns + 1, "Disaggregation");

        var covarianceWithTotals = Aggregate(regressors.Rows, covariance);
        var whitening = Cholesky.Of(Aggregate(covarianceWithTotals.Transpose()));
        var whitenedRegressors = whitening.SolveLower(Aggregate(regressors));
        var whitenedTargets = whitening.SolveLower(Matrix.FromColumns(targets)).Data;
        var fit = Ols.Fit(whitenedRegressors, whitenedTargets);

        double[] weights = [.. fit.Residuals];
        whitening.SolveUpperInPlace(weights);
        var values = regressors * fit.Coefficients;
        Vectors.Axpy(1, covarianceWithTotals.TransposeTimes(weights), values);
        return new(values, fit, rho, fit.LogLikelihood - 0.5 * whitening.LogDeterminant);
    }

    private Matrix Aggregate(Matrix rows) => Aggregate(rows.Columns, (row, column) => rows[row, column]);

    private Matrix Aggregate(int columns, Func<int, int, double> entry) =>
        Matrix.Create(totals.Length, columns, (total, column) =>
        {
            var sum = 0.0;
            for (var i = 0; i < periods; i++)
                sum += entry(firstRow + total * periods + i, column);
            return averages ? sum / periods : sum;
        });
}
