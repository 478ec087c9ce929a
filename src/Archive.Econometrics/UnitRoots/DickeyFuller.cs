using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.UnitRoots;

/// <summary>
/// The tests of a unit root that are read from the Dickey-Fuller regression. A small p-value speaks for stationarity.
/// </summary>
internal static class DickeyFuller
{
    private const string Name = "The Dickey-Fuller regression";

    /// <summary>The augmented test with a given number of lagged differences.</summary>
    public static UnitRootTest Augmented(double[] series, Deterministic terms, int lags)
    {
        var fit = Regress(series, terms, lags, first: lags);
        return Outcome(fit.TStatistics()[0], terms, lags, fit.Rows);
    }

    /// <summary>The augmented test with the lags that <see cref="ChooseLags"/> picks.</summary>
    public static UnitRootTest Augmented(double[] series, Deterministic terms) =>
        Augmented(series, terms, ChooseLags(series, terms));

    /// <summary>
    /// The number of lagged differences with the least BIC on a common sample; by default at most 12 (n / 100)^(1/4)
    /// and a fifth of the rows.
    /// </summary>
    public static int ChooseLags(double[] series, Deterministic terms, int? maxLags = null)
    {
        var longest = maxLags ?? DefaultMaxLags(series.Length);
        var (regressors, changes) = Build(series, terms, longest, first: longest);

        // The candidates are nested, so one factorisation gives every residual sum of squares.
        var qr = Qr.Of(regressors);
        qr.ApplyTranspose(changes);
        var fixedColumns = 1 + (int)terms;
        var usable = qr.Aliased.Count > 0 ? qr.Aliased[0] : regressors.Columns;
        var candidates = Math.Max(1, usable - fixedColumns + 1);
        return Enumerable.Range(0, candidates).MinBy(Bic);

        double Bic(int lags)
        {
            var variance = Vectors.SumOfSquares(changes.AsSpan(fixedColumns + lags)) / changes.Length;
            return Criterion.Bic.Of(PortableMath.Log(variance), lags, changes.Length);
        }
    }

    /// <summary>Phillips and Perron's Z(t), in its textbook form, with a Newey-West variance of so many lags.</summary>
    public static UnitRootTest PhillipsPerron(double[] series, Deterministic terms, int lags)
    {
        var fit = Regress(series, terms, lags: 0, first: 0);
        var shortRun = fit.ResidualSumOfSquares / fit.Rows;
        var longRun = Autocorrelation.LongRunVariance(fit.Residuals, lags);
        var correction =
            (longRun - shortRun) * fit.Rows * fit.StandardErrors()[0] / (2 * Math.Sqrt(longRun * fit.Variance));
        var statistic = Math.Sqrt(shortRun / longRun) * fit.TStatistics()[0] - correction;
        return Outcome(statistic, terms, lags, fit.Rows);
    }

    internal static UnitRootTest Outcome(double statistic, Deterministic terms, int lags, int rows) =>
        new(statistic, MacKinnon.P(statistic, terms), MacKinnon.Critical(terms, rows), lags, rows);

    private static int DefaultMaxLags(int rows)
    {
        var schwert = (int)(12 * Math.Sqrt(Math.Sqrt(rows / 100.0)));
        return Math.Min(schwert, Math.Max(0, rows / 5 - 1));
    }

    private static Ols Regress(double[] series, Deterministic terms, int lags, int first)
    {
        var (regressors, changes) = Build(series, terms, lags, first);
        return DesignMatrix.FitForTest(regressors, changes, Name);
    }

    /// <summary>
    /// The changes from <paramref name="first"/> on, against the lagged level, the deterministic terms and the lagged
    /// changes.
    /// </summary>
    private static (Matrix Regressors, double[] Changes) Build(
        double[] series,
        Deterministic terms,
        int lags,
        int first
    )
    {
        EstimationException.RequireRows(series.Length, first + lags + (int)terms + 6, Name);
        DesignMatrix.RequireVarying(series);
        var changes = DesignMatrix.Differences(series);
        var regressors = Matrix.SideBySide(
            DesignMatrix.Lags(series, 1, first + 1),
            DesignMatrix.Powers(changes.Length - first, (int)terms),
            DesignMatrix.Lags(changes, lags, first)
        );
        return (regressors, changes[first..]);
    }
}
