using Archive.Econometrics.Cointegration;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.UnitRoots;

namespace Archive.Econometrics.Library;

/// <summary>Tests, each named for its null hypothesis. They take their data as <see cref="Estimate"/> does.</summary>
public static class Hypothesis
{
    /// <summary>The augmented Dickey-Fuller test with a constant, and MacKinnon's p-value.</summary>
    /// <param name="lags">Lagged differences; without it, BIC chooses.</param>
    public static (double Statistic, double P) UnitRoot(double[] series, bool withTrend = false, int? lags = null) =>
        Arguments.Check([series], () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegative(lags ?? 0, nameof(lags));
            var terms = withTrend ? Deterministic.Trend : Deterministic.Constant;
            var test = lags is { } given
                ? DickeyFuller.Augmented(series, terms, given)
                : DickeyFuller.Augmented(series, terms);
            return (test.Statistic, test.P);
        });

    /// <summary>Granger's F test that the lags of one series do not help to predict another.</summary>
    public static (double Statistic, double P) NoGrangerCause(double[] cause, double[] effect, int lags) =>
        Arguments.Check([cause, effect], () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lags);
            var test = Granger.Test(cause, effect, lags);
            return (test.Statistic, test.P);
        });

    /// <summary>
    /// Johansen's trace tests with an unrestricted constant: item r tests that the cointegrating rank is at most r.
    /// </summary>
    /// <param name="order">The lags of the VAR in levels.</param>
    public static IReadOnlyList<(double Statistic, double P)> CointegratingRank(
        IReadOnlyList<double[]> levels,
        int order
    ) => Arguments.Check(levels, () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(order);

            var system = new Johansen(Matrix.FromColumns(levels), order, new(JohansenCase.Constant));
            var tests = RankTest.All(system, new Rng(0));
            return tests.Select(test => (test.Trace, test.TraceP)).ToArray();
        });

    /// <summary>
    /// Diebold-Mariano on squared errors with Harvey's correction, two-sided. A positive statistic favours the rival.
    /// </summary>
    public static (double Statistic, double P) EquallyAccurate(
        double[] benchmarkErrors,
        double[] rivalErrors,
        int stepsAhead = 1
    ) => Arguments.Check([benchmarkErrors, rivalErrors], () =>
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stepsAhead);

            var lossDifferences = benchmarkErrors.Zip(rivalErrors, (benchmark, rival) =>
                benchmark * benchmark - rival * rival
            );
            if (EqualAccuracy.DieboldMariano([.. lossDifferences], stepsAhead) is not { } test)
                throw new ArgumentException("There are too few errors, or the difference in loss never varies.");

            return (test.Statistic, test.P);
        });
}
