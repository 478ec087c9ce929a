using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Regression;

/// <summary>Builds and checks the regressors of time-series regressions. Rows are periods, oldest first.</summary>
internal static class DesignMatrix
{
    /// <summary>
    /// The columns 1, t, t squared and so on, <paramref name="count"/> of them, with t = 1 at the first row.
    /// </summary>
    public static Matrix Powers(int rows, int count) =>
        Matrix.Create(rows, count, (row, power) => PortableMath.Pow(row + 1, power));

    public static Matrix WithConstant(Matrix regressors) => Matrix.SideBySide(Powers(regressors.Rows, 1), regressors);

    /// <summary>
    /// For the rows from <paramref name="first"/> on: every column at lag 1, then every column at lag 2, up to
    /// <paramref name="lags"/>.
    /// </summary>
    public static Matrix Lags(Matrix series, int lags, int first) =>
        Matrix.Create(series.Rows - first, series.Columns * lags, (row, column) =>
            series[first + row - 1 - column / series.Columns, column % series.Columns]
        );

    public static Matrix Lags(double[] series, int lags, int first) => Lags(Matrix.FromColumns(series), lags, first);

    /// <summary>Changes from the row before, so one row shorter.</summary>
    public static Matrix Differences(Matrix series) => series.Slice(1.., ..) - series.Slice(..^1, ..);

    public static double[] Differences(ReadOnlySpan<double> series) => Vectors.Subtract(series[1..], series[..^1]);

    /// <summary>Factors the regressors, refusing any that the earlier ones explain.</summary>
    public static Qr FullRank(Matrix regressors)
    {
        var qr = Qr.Of(regressors);
        if (qr.Aliased.Count > 0)
            throw new EstimationException(
                EstimationException.Collinear,
                "A regressor is constant or a combination of the others.",
                qr.Aliased[0]
            );

        return qr;
    }

    public static bool Varies(ReadOnlySpan<double> series) =>
        Vectors.Norm(Vectors.Centre(series)) > 1e-12 * Vectors.Norm(series);

    public static void RequireVarying(ReadOnlySpan<double> series, int? column = null)
    {
        if (!Varies(series))
            throw new EstimationException(EstimationException.ConstantColumn, "The series is constant.", column);
    }

    /// <summary>Refuses a series that is constant, or a combination of the ones before it, and says which.</summary>
    public static void RequireIndependent(Matrix series)
    {
        EstimationException.RequireRows(series.Rows, series.Columns + 2, $"A system of {series.Columns} series");
        for (var column = 0; column < series.Columns; column++)
            RequireVarying(series.Column(column), column);

        var qr = Qr.Of(new Standardised(series).Values, tolerance: 1e-7);
        if (qr.Aliased.Count > 0)
            throw new EstimationException(
                EstimationException.Collinear,
                "The series is a linear combination of the ones before it.",
                qr.Aliased[0]
            );
    }

    /// <summary>
    /// Fits a regression that a test is read from. Its columns are lags and terms of the test's own making, so a
    /// failure names none of them.
    /// </summary>
    public static Ols FitForTest(Matrix regressors, ReadOnlySpan<double> target, string test)
    {
        EstimationException.RequireRows(target.Length, regressors.Columns + 2, test);
        try
        {
            var fit = Ols.Fit(regressors, target);
            if (!fit.IsExact)
                return fit;
        }
        catch (EstimationException failure) when (failure.Code == EstimationException.Collinear)
        {
            // The same cause as an exact fit, reported below.
        }

        throw new EstimationException(
            EstimationException.Collinear,
            $"{test} is undefined: the series follows its lags or a fixed pattern exactly."
        );
    }
}
