using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>
/// The combinations of a set of series that a set of predictors explains best, second best, and so on.
/// </summary>
internal sealed class CanonicalCorrelation
{
    private CanonicalCorrelation(double[] squares, Matrix weights, Matrix variates, Qr predictors)
    {
        Squares = squares;
        Weights = weights;
        Variates = variates;
        Predictors = predictors.Rank;
        PredictorWeights = predictors.Solve(variates);
    }

    /// <summary>The squared correlations, one for each series, largest first.</summary>
    public double[] Squares { get; }

    /// <summary>
    /// Series by variates. Each variate has variance 1 (divisor n - 1), and its largest weight is positive.
    /// </summary>
    public Matrix Weights { get; }

    /// <summary>Rows by variates.</summary>
    public Matrix Variates { get; }

    /// <summary>
    /// Predictors by variates: the regression of each variate on the predictors. Divided by the correlation, it gives a
    /// variance of 1.
    /// </summary>
    public Matrix PredictorWeights { get; }

    /// <summary>How many of the predictors are linearly independent.</summary>
    public int Predictors { get; }

    /// <summary>After both sets are regressed on <paramref name="controls"/>, by default a constant.</summary>
    public static CanonicalCorrelation Of(Matrix series, Matrix predictors, Matrix? controls = null)
    {
        controls ??= DesignMatrix.Powers(series.Rows, 1);
        EstimationException.RequireRows(
            series.Rows,
            series.Columns + predictors.Columns + controls.Columns + 1,
            $"Relating {series.Columns} series to {predictors.Columns + controls.Columns} regressors"
        );
        RequireNoExactSeries(series, predictors, controls);

        var controlsQr = Qr.Of(controls);
        var seriesResiduals = controlsQr.Residuals(series);
        var seriesQr = Qr.Of(seriesResiduals);
        var predictorsQr = Qr.Of(controlsQr.Residuals(predictors));

        var basis = seriesQr.Q();
        var cosines = predictorsQr.Q().TransposeTimes(basis);
        var eigen = SymmetricEigen.Of(cosines.Gram());
        var weights = Math.Sqrt(series.Rows - 1) * seriesQr.Solve(basis * eigen.Vectors);
        for (var variate = 0; variate < weights.Columns; variate++)
            SymmetricEigen.FixSign(weights.Column(variate));

        var squares = Array.ConvertAll(eigen.Values, square => Math.Clamp(square, 0, 1 - 1e-15));
        return new(squares, weights, seriesResiduals * weights, predictorsQr);
    }

    /// <summary>The sum of log(1 - squared correlation) over a range of variates: the log of Wilks's lambda.</summary>
    public double LogUnexplained(Range variates) => Squares[variates].Sum(square => PortableMath.Log1p(-square));

    /// <summary>
    /// The likelihood-ratio test that all but the first <paramref name="kept"/> correlations are zero.
    /// <paramref name="rowsLost"/> is a small-sample correction, taken off the number of rows.
    /// </summary>
    public TestResult Test(int kept, double rowsLost = 0)
    {
        var statistic = -(Variates.Rows - rowsLost) * LogUnexplained(kept..);
        var degrees = (Squares.Length - kept) * (Predictors - kept);
        return TestResult.OfChiSquared(statistic, degrees);
    }

    /// <summary>The same test with Bartlett's correction.</summary>
    public TestResult BartlettTest(int kept) => Test(kept, 1 + (Squares.Length + Predictors + 1) / 2.0);

    private static void RequireNoExactSeries(Matrix series, Matrix predictors, Matrix controls)
    {
        var firstSeries = controls.Columns + predictors.Columns;
        var qr = Qr.Of(Matrix.SideBySide(controls, predictors, series));
        var exact = qr.Aliased.FirstOrDefault(column => column >= firstSeries, -1);
        if (exact >= 0)
            throw new EstimationException(
                EstimationException.Collinear,
                "The series follows exactly from the other series, their lags and the deterministic terms.",
                exact - firstSeries
            );
    }
}
