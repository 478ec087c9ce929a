using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.UnitRoots;

/// <summary>
/// Saikkonen and Lütkepohl's test of a unit root in a series whose level shifts once, in the form of Lanne, Lütkepohl
/// and Saikkonen: the shift and the trend are estimated under the null and removed, and a corrected Dickey-Fuller
/// regression is run on what is left.
/// </summary>
/// <param name="Row">The first row at the new level.</param>
internal sealed record LevelShift(UnitRootTest Test, int Row, double Size)
{
    private const string Name = "The unit-root test with a level shift";
    private const int MaxRounds = 200;

    /// <param name="row">The first row at the new level; null to take the row of the largest surprise.</param>
    /// <param name="lags">Lagged differences; null to choose them by BIC.</param>
    public static LevelShift Of(double[] series, bool hasTrend, int? row = null, int? lags = null)
    {
        var minLags = lags ?? 0;
        EstimationException.RequireRows(series.Length, 3 * minLags + 12, Name);
        DesignMatrix.RequireVarying(series);

        var changes = DesignMatrix.Differences(series);
        var shiftRow = row ?? LargestSurprise(changes, lags ?? 1);
        if (shiftRow <= minLags + 1 || shiftRow >= series.Length)
            throw new EstimationException(
                EstimationException.TooFewRows,
                $"{Name} needs {minLags + 2} observations before the shift and one from it on."
            );

        // In changes, the shift is a pulse and the trend a constant.
        double[] pulse = [.. changes.Select((_, t) => t + 1 == shiftRow ? 1.0 : 0)];
        var terms = Matrix.SideBySide(Matrix.FromColumns(pulse), DesignMatrix.Powers(changes.Length, hasTrend ? 1 : 0));
        var deterministic = hasTrend ? Deterministic.Trend : Deterministic.Constant;
        var order = lags ?? ChooseLags();

        var (effects, autoregression) = EstimateUnderNull(changes, terms, order);
        var fit = Regress(Remainder(series, effects, shiftRow, hasTrend), pulse, autoregression);
        var statistic = fit.TStatistics()[0];
        var test = hasTrend
            ? DetrendedOutcome(statistic, order, fit.Rows)
            : DickeyFuller.Outcome(statistic, deterministic, order, fit.Rows);
        return new LevelShift(test, shiftRow, Size: effects[0]);

        int ChooseLags()
        {
            var roughEffects = Qr.Of(terms).Solve(changes);
            var remainder = Remainder(series, roughEffects, shiftRow, hasTrend);
            return Math.Min(shiftRow - 2, DickeyFuller.ChooseLags(remainder, deterministic));
        }
    }

    /// <summary>The series less its shift and its trend, whose sizes are the first and second of the effects.</summary>
    private static double[] Remainder(double[] series, double[] effects, int shiftRow, bool hasTrend)
    {
        var remainder = new double[series.Length];
        for (var t = 0; t < series.Length; t++)
        {
            var shift = t >= shiftRow ? effects[0] : 0;
            var trend = hasTrend ? effects[1] * t : 0;
            remainder[t] = series[t] - shift - trend;
        }

        return remainder;
    }

    /// <summary>The corrected Dickey-Fuller regression, whose first coefficient is that of the lagged level.</summary>
    private static Ols Regress(double[] remainder, double[] pulse, double[] autoregression)
    {
        var lags = autoregression.Length;
        var filtered = Filter(remainder, autoregression);
        var regressors = Matrix.SideBySide(
            DesignMatrix.Lags(filtered, 1, 1),
            DesignMatrix.WithConstant(Matrix.FromColumns(Filter(pulse, autoregression))),
            DesignMatrix.Lags(DesignMatrix.Differences(remainder), lags, lags)
        );
        return DesignMatrix.FitForTest(regressors, DesignMatrix.Differences(filtered), Name);
    }

    private static int LargestSurprise(double[] changes, int lags)
    {
        var regressors = DesignMatrix.WithConstant(DesignMatrix.Lags(changes, lags, lags));
        var surprises = Qr.Of(regressors).Residuals(changes.AsSpan(lags));
        return lags + 2 + Vectors.IndexOfLargestMagnitude(surprises.AsSpan(1));
    }

    /// <summary>Regression with autoregressive errors, by turns.</summary>
    private static (double[] Effects, double[] Autoregression) EstimateUnderNull(
        double[] changes,
        Matrix terms,
        int lags
    )
    {
        var autoregression = new double[lags];
        for (var round = 0; round < MaxRounds; round++)
        {
            var filteredTerms = new double[terms.Columns][];
            for (var column = 0; column < terms.Columns; column++)
                filteredTerms[column] = Filter(terms.Column(column).ToArray(), autoregression);

            var effects = Qr.Of(Matrix.FromColumns(filteredTerms)).Solve(Filter(changes, autoregression));
            var errors = Vectors.Subtract(changes, terms * effects);
            var next = Qr.Of(DesignMatrix.Lags(errors, lags, lags)).Solve(errors.AsSpan(lags));
            if (Vectors.Norm(Vectors.Subtract(next, autoregression)) < 1e-8)
                return (effects, next);

            autoregression = next;
        }

        throw new EstimationException(
            EstimationException.NoConvergence,
            $"{Name} did not converge in estimating the shift."
        );
    }

    /// <summary>What the autoregression leaves of the series, from the first row that has all its lags.</summary>
    private static double[] Filter(double[] series, double[] autoregression)
    {
        var lags = autoregression.Length;
        var predicted = DesignMatrix.Lags(series, lags, lags) * autoregression;
        return Vectors.Subtract(series.AsSpan(lags), predicted);
    }

    /// <summary>
    /// With a trend the limit is Schmidt and Phillips's, -1 / (2 U), where U squared has Watson's distribution.
    /// </summary>
    private static UnitRootTest DetrendedOutcome(double statistic, int lags, int rows)
    {
        var p = statistic >= 0 ? 1 : DetrendedP(statistic);
        var critical = new CriticalValues(DetrendedCritical(0.01), DetrendedCritical(0.05), DetrendedCritical(0.10));
        return new UnitRootTest(statistic, p, critical, lags, rows);
    }

    private static double DetrendedP(double magnitude)
    {
        var x = 0.25 / (magnitude * magnitude);
        if (x > 1)
            return 1;

        var series = Enumerable.Range(0, 20).Sum(k => PortableMath.Exp(-(2 * k + 1) * (2 * k + 1) / (8 * x)));
        return Math.Sqrt(2 / (Math.PI * x)) * series;
    }

    private static double DetrendedCritical(double level) =>
        -Inversion.FirstPositive(magnitude => magnitude > 10 || DetrendedP(magnitude) <= level);
}
