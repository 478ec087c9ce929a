using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Indexes;

/// <summary>
/// The three ways in which Duarte, Issler and Spacov weight the logs of coincident series into one index.
/// </summary>
internal static class CoincidentIndex
{
    /// <summary>Weights in inverse proportion to the standard deviations of growth.</summary>
    public static double[] ConferenceBoard(Matrix growth)
    {
        EstimationException.RequireRows(growth.Rows, 3, "A coincident index");
        for (var series = 0; series < growth.Columns; series++)
        {
            if (!DesignMatrix.Varies(growth.Column(series)))
                throw new EstimationException(
                    EstimationException.ConstantColumn,
                    "The series is constant, or grows at a constant rate.",
                    series
                );
        }

        var deviations = new Standardised(growth).Scales;
        return Normalise(Array.ConvertAll(deviations, deviation => 1 / deviation));
    }

    /// <summary>How many cycles are significant, by the likelihood-ratio test of all from each one on.</summary>
    public static int SignificantCycles(CanonicalCorrelation canonical, double level) =>
        Enumerable.Range(0, canonical.Squares.Length).TakeWhile(kept => canonical.Test(kept).P < level).Count();

    /// <summary>Series by cycles, each turned so that it grows in the long run.</summary>
    public static Matrix RisingCycles(CanonicalCorrelation canonical, Matrix growth)
    {
        var paths = growth * canonical.Weights;
        var signs = new double[paths.Columns];
        for (var cycle = 0; cycle < signs.Length; cycle++)
            signs[cycle] = Vectors.Sum(paths.Column(cycle)) < 0 ? -1 : 1;

        return canonical.Weights * Matrix.FromDiagonal(signs);
    }

    /// <summary>
    /// The first <paramref name="count"/> cycles, weighted by their squared correlations with the past.
    /// </summary>
    public static double[] Canonical(CanonicalCorrelation canonical, Matrix growth, int count) =>
        Normalise(RisingCycles(canonical, growth).Slice(.., ..count) * canonical.Squares[..count]);

    /// <summary>
    /// The cycles (series by cycles), weighted as they enter a probit of recessions with the past as their instruments.
    /// The probit's coefficients are the constant's, the cycles', then their residuals'.
    /// </summary>
    public static (double[] Weights, Probit Probit) IsslerVahid(
        BasicCycles system,
        int lags,
        Matrix cycles,
        double[] recessions
    )
    {
        // A recession indicator may be shorter than the series.
        int[] known =
        [
            .. Enumerable.Range(0, system.Growth.Rows - lags).Where(row => !double.IsNaN(recessions[lags + row])),
        ];
        var outcomes = Array.ConvertAll(known, row => recessions[lags + row]);
        var constant = DesignMatrix.Powers(known.Length, 1);
        var cyclePaths = (system.Growth.Slice(lags.., ..) * cycles).SelectRows(known);
        var instruments = system.Past(lags, lags).SelectRows(known);

        var fit = RiversVuong.Fit(outcomes, constant, cyclePaths, instruments);
        return (Normalise(-cycles * fit.Structural[1..]), fit.SecondStage);
    }

    /// <summary>
    /// Scales to a sum of 1, as the paper does; where the weights nearly cancel or sum below zero, to absolute values
    /// that sum to 1.
    /// </summary>
    private static double[] Normalise(double[] weights)
    {
        var sum = weights.Sum();
        var absoluteSum = weights.Sum(Math.Abs);
        var divisor = sum > 0.1 * absoluteSum ? sum : absoluteSum;
        return Array.ConvertAll(weights, weight => weight / divisor);
    }
}
