using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.UnitRoots;

/// <summary>
/// Saikkonen and Lütkepohl's test of a unit root in a series whose level shifts once, in the form of Lanne, Lütkepohl and Saikkonen:
/// the shift and the trend are estimated under the null and removed, and a corrected Dickey-Fuller regression is run on what is left.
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
        EstimationException.RequireRows(series.Length, 3 * (lags ?? 0) + 12, Name);
        DesignMatrix.RequireVarying(series);
        var changes = DesignMatrix.Differences(series);
        var shiftRow = row ?? LargestSurprise(changes, lags ?? 1);
        if (shiftRow <= (lags ?? 0) + 1 || shiftRow >= series.Length)
            throw new EstimationException(
                EstimationException.TooFewRows,
                $"{Name} needs {(lags ?? 0) + 2} observations before the shift and one from it on."
            );

        double[] pulse = [.. changes.Select((_, t) => t + 1 == shiftRow ? 1.0 : 0)];
        var terms = Matrix.SideBySide(Matrix.FromColumns(pulse), DesignMatrix.Powers(changes.Length, hasTrend ? 1 : 0));
        double[] Remainder(double[] effects) =>
            [
                .. series.Select(
                    (value, t) => value - (t >= shiftRow ? effects[0] : 0) - (hasTrend ? effects[1] * t : 0)
                ),
            ];
        var order = lags
            ?? Math.Min(
                shiftRow - 2,
                DickeyFuller.ChooseLags(
                    Remainder(Qr.Of(terms).Solve(changes)),
                    hasTrend ? Deterministic.Trend : Deterministic.Constant
                )
            );

        var (effects, autoregression) = EstimateUnderNull(changes, terms, order);
        var remainder = Remainder(effects);
        var filtered = Filter(remainder, autoregression);
        var regressors = Matrix.SideBySide(
            DesignMatrix.Lags(filtered, 1, 1),
            DesignMatrix.WithConstant(Matrix.FromColumns(Filter(pulse, autoregression))),
            DesignMatrix.Lags(DesignMatrix.Differences(remainder), order, order)
        );
        var fit = DesignMatrix.FitForTest(regressors, DesignMatrix.Differences(filtered), Name);
        var statistic = fit.TStatistics()[0];
        return new(
            hasTrend
                ? DetrendedOutcome(statistic, order, fit.Rows)
                : DickeyFuller.Outcome(statistic, Deterministic.Constant, order, fit.Rows),
            shiftRow,
            effects[0]
        );
    }

    private static int LargestSurprise(double[] changes, int lags)
    {
        var surprises = Qr.Of(DesignMatrix.WithConstant(DesignMatrix.Lags(changes, lags, lags)))
            .Residuals(changes.AsSpan(lags));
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
            var filteredTerms = Matrix.FromColumns([
                .. Enumerable
                    .Range(0, terms.Columns)
                    .Select(column => Filter(terms.Column(column).ToArray(), autoregression)),
            ]);
            var effects = Qr.Of(filteredTerms).Solve(Filter(changes, autoregression));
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

    private static double[] Filter(double[] series, double[] autoregression) =>
        Vectors.Subtract(
            series.AsSpan(autoregression.Length),
            DesignMatrix.Lags(series, autoregression.Length, autoregression.Length) * autoregression
        );

    /// <summary>With a trend the limit is Schmidt and Phillips's, -1 / (2 U), where U squared has Watson's distribution.</summary>
    private static UnitRootTest DetrendedOutcome(double statistic, int lags, int rows)
    {
        static double P(double magnitude)
        {
            var x = 0.25 / (magnitude * magnitude);
            return x > 1
                ? 1
                : Math.Sqrt(2 / (Math.PI * x))
                    * Enumerable.Range(0, 20).Sum(k => Portable.Exp(-(2 * k + 1) * (2 * k + 1) / (8 * x)));
        }
        static double Critical(double level) =>
            -Inversion.FirstPositive(magnitude => magnitude > 10 || P(magnitude) <= level);
        return new(
            statistic,
            statistic >= 0 ? 1 : P(statistic),
            new(Critical(0.01), Critical(0.05), Critical(0.10)),
            lags,
            rows
        );
    }
}
