using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Library;

/// <summary>
/// Completes and mends series. They take their data as <see cref="Estimate"/> does, but NaN marks the rows to fill
/// where a summary says so. A filled value draws on later rows too, so pass only what was known at the time that you
/// study.
/// </summary>
public static class Gaps
{
    /// <summary>
    /// Fills the NaN rows of a series by y(t+1) = a y(t) + b'x(t) + c + e(t+1), with each value's standard deviation,
    /// which is 0 where it was given. The coefficients are a, then b, then any constant.
    /// </summary>
    public static (double[] Values, double[] Deviations, double[] Coefficients, double[] StandardErrors) Backcast(
        double[] series,
        IReadOnlyList<double[]> indicators,
        bool withConstant = false
    ) =>
        Arguments.Check(
            [series, .. indicators],
            mayHaveGaps: column => column == 0,
            () =>
            {
                var constant = DesignMatrix.Powers(series.Length, withConstant ? 1 : 0);
                var regressors = Matrix.SideBySide(Arguments.NonEmpty(indicators), constant);
                var fit = Adjustment.Backcast.Of(series, regressors);
                return (fit.Values, fit.Deviations, fit.Coefficients, fit.StandardErrors);
            }
        );

    /// <summary>
    /// The series with the ends and mean growth of <paramref name="trend"/> and the fluctuations of
    /// <paramref name="cycle"/>, all in logs.
    /// </summary>
    public static double[] Spliced(double[] trend, double[] cycle) =>
        Arguments.Check([trend, cycle], () => Splice.Of(trend, cycle).Values);

    /// <summary>
    /// Stationary series with each NaN, late starts included, at its expected value in a factor model fitted by Bańbura
    /// and Modugno's EM.
    /// </summary>
    /// <param name="factors">Cut to half the number of series in a small panel.</param>
    public static double[][] Backdated(IReadOnlyList<double[]> panel, int factors = 4) =>
        Arguments.Check(
            panel,
            mayHaveGaps: _ => true,
            () =>
            {
                Arguments.Within(factors, 1, int.MaxValue);

                var backdating = Arguments.NamingSeries(() => Backdating.Of(Matrix.FromColumns(panel), factors));
                return Results.ColumnsOf(backdating.Values);
            }
        );

    /// <summary>
    /// Denton: spreads each total over its <paramref name="periods"/> rows of the indicator, which starts with the
    /// first total's.
    /// </summary>
    /// <param name="areAverages">Whether a total is the mean of its rows rather than their sum.</param>
    /// <param name="isAdditive">
    /// Whether to keep the difference from the indicator smooth, rather than the ratio to it.
    /// </param>
    public static double[] Denton(
        double[] totals,
        double[] indicator,
        int periods,
        bool areAverages = false,
        bool isAdditive = false
    )
    {
        // The totals and the indicator differ in length, so they are checked apart.
        return Arguments.Check([totals], () => Arguments.Check([indicator], Spread));

        double[] Spread()
        {
            Arguments.Within(periods, 1, indicator.Length / totals.Length);

            var disaggregation = new Disaggregation(totals, periods, areAverages);
            if (isAdditive)
                return disaggregation.DentonAdditive(indicator);
            if (indicator.Min() > 0)
                return disaggregation.DentonProportional(indicator);

            throw new ArgumentException(
                "The proportional form needs an indicator above zero. Use the additive one.",
                nameof(indicator)
            );
        }
    }

    /// <summary>
    /// A stationary series in which each value too far from the median is replaced by the median of the five before it.
    /// </summary>
    /// <param name="ranges">How far is too far, in interquartile ranges.</param>
    public static double[] WithoutOutliers(double[] series, double ranges = Outliers.DefaultRanges) =>
        Arguments.Check([series], () =>
        {
            if (ranges > 0)
                return Outliers.Replace(series, ranges);

            throw new ArgumentOutOfRangeException(nameof(ranges), ranges, "Use a number above zero.");
        });
}
