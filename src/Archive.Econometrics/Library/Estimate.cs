using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Dating;
using Archive.Econometrics.Factors;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.Shrinkage;
using Archive.Econometrics.Spectral;
using Archive.Econometrics.Supervised;
using Archive.Econometrics.Trees;

namespace Archive.Econometrics.Library;

/// <summary>
/// Estimators that give the same bits on every processor. A panel is a list of columns of one length, oldest row first,
/// with no gaps. Data that cannot support an estimate give an <see cref="ArgumentException"/> that names the cause.
/// </summary>
public static class Estimate
{
    /// <summary>Least squares with a constant, which comes first among the coefficients.</summary>
    /// <param name="neweyWestLags">For Newey-West standard errors; without it they are the plain ones.</param>
    public static (double[] Coefficients, double[] StandardErrors, double[] Residuals) LeastSquares(
        IReadOnlyList<double[]> predictors,
        double[] target,
        int? neweyWestLags = null
    ) => Arguments.Check([.. predictors, target], () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegative(neweyWestLags ?? 0, nameof(neweyWestLags));

            double[] constant = [.. target.Select(_ => 1.0)];
            var fit = Ols.Fit(Matrix.FromColumns([constant, .. predictors]), target);
            var errors = neweyWestLags is { } lags ? CovarianceEstimator.NeweyWest(lags) : CovarianceEstimator.Plain;
            return (fit.Coefficients, fit.StandardErrors(errors), fit.Residuals);
        });

    /// <summary>
    /// The lasso, or with <paramref name="alpha"/> under 1 the elastic net, at the penalty that BIC chooses along the
    /// path.
    /// </summary>
    public static (double Intercept, double[] Slopes) Lasso(
        IReadOnlyList<double[]> predictors,
        double[] target,
        double alpha = 1
    ) => Arguments.Check([.. predictors, target], () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(alpha);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(alpha, 1);

            var fit = new ElasticNet(alpha).ChooseByBic(new(Matrix.FromColumns(predictors), target)).Fit();
            return (fit.Intercept, fit.Slopes);
        });

    /// <summary>
    /// A random forest's prediction for one row of predictors, with block-bootstrap samples and a third of the columns
    /// tried at each node.
    /// </summary>
    public static double Forest(
        IReadOnlyList<double[]> predictors,
        double[] target,
        double[] row,
        int trees = 500,
        long seed = 0
    ) => Arguments.Check([.. predictors, target], () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(trees);
            ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, predictors.Count, nameof(row));

            var training = new TrainingSet(Matrix.FromColumns(predictors), target);
            var forest = new RandomForest(trees).Plant(training, new Rng(seed));
            return forest.Predict(row);
        });

    /// <summary>The leading principal components of the standardised panel, a column each.</summary>
    public static (double[][] Scores, double[][] Loadings, double[] Eigenvalues) Components(
        IReadOnlyList<double[]> panel,
        int count
    ) => Arguments.Check(panel, () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
            var components = PrincipalComponents.Of(Matrix.FromColumns(panel), count);
            return (
                Results.ColumnsOf(components.Scores),
                Results.ColumnsOf(components.Loadings),
                components.Eigenvalues[..components.Count]
            );
        });

    /// <summary>
    /// Each standardised series' common component in a generalised dynamic factor model, and its share of the series'
    /// variance. The filter is two-sided.
    /// </summary>
    public static (double[][] Common, double[] Commonality) DynamicComponents(
        IReadOnlyList<double[]> panel,
        int shocks
    ) => Arguments.Check(panel, () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(shocks);
            var model = new Gdfm(new Standardised(Matrix.FromColumns(panel)), shocks);
            return (Results.ColumnsOf(model.Common()), model.Commonality);
        });

    /// <summary>
    /// Peaks and troughs by row: Bry-Boschan for 12 periods a year, Harding and Pagan's form for 4 or 1.
    /// </summary>
    public static IReadOnlyList<(int Row, bool IsPeak)> TurningPoints(double[] series, int periodsPerYear) =>
        Arguments.Check([series], () =>
        {
            var turns = periodsPerYear switch
            {
                12 => BryBoschan.Monthly(series, DatingRules.Monthly),
                4 => BryBoschan.Unsmoothed(series, DatingRules.Quarterly),
                1 => BryBoschan.Unsmoothed(series, DatingRules.Annual),
                _ => throw new ArgumentOutOfRangeException(nameof(periodsPerYear), periodsPerYear, "Use 12, 4 or 1."),
            };
            return turns.Select(turn => (turn.Row, turn.IsPeak)).ToArray();
        });

    /// <summary>The series less its classical additive seasonal figure.</summary>
    public static double[] SeasonallyAdjusted(double[] series, int periodsPerYear) => Arguments.Check([series], () =>
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(periodsPerYear, 2);
            return SeasonalAdjustment.Of(series, periodsPerYear).Adjusted;
        });

    /// <summary>
    /// Chow-Lin: spreads each total over its <paramref name="periods"/> rows of the indicators, which start with the
    /// first total's.
    /// </summary>
    /// <param name="areAverages">Whether a total is the mean of its rows rather than their sum.</param>
    public static double[] Disaggregated(
        double[] totals,
        IReadOnlyList<double[]> indicators,
        int periods,
        bool areAverages = false
    )
    {
        // The totals and the indicators differ in length, so they are checked apart.
        return Arguments.Check([totals], () => Arguments.Check(indicators, Spread));

        double[] Spread()
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(periods);
            ArgumentOutOfRangeException.ThrowIfLessThan(
                indicators[0].Length,
                totals.Length * periods,
                nameof(indicators)
            );

            var disaggregation = new Disaggregation(totals, periods, areAverages);
            return disaggregation.ChowLin(Matrix.FromColumns(indicators)).Values;
        }
    }
}
