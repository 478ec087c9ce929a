using Archive.Econometrics.Cointegration;
using Archive.Econometrics.CommonTrends;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.UnitRoots;
using Effect = (double Value, double StandardError, double Lower, double Upper);

namespace Archive.Econometrics.Library;

/// <summary>
/// Unit roots, common trends and common cycles after Oliveira Júnior and others. They take their data as
/// <see cref="Estimate"/> does. In a system, <c>order</c> is the lags of the VAR in levels, <c>rank</c> the number of
/// cointegrating relations, and <c>breaks</c> the first row of each new level (Johansen, Mosconi and Nielsen).
/// </summary>
public static class Trends
{
    private const int MaxSteps = 10_000;
    private const int MaxDraws = 100_000;

    /// <summary>
    /// The KPSS test of stationarity about a level or a trend: a small p-value speaks for a unit root.
    /// </summary>
    /// <param name="lags">Of the long-run variance; without it, 4 (n / 100)^(1/4).</param>
    public static (double Statistic, double P) Kpss(double[] series, bool withTrend = false, int? lags = null) =>
        WithLongRunVariance(UnitRoots.Kpss.Test, series, withTrend, lags);

    /// <summary>
    /// Phillips and Perron's test of a unit root, with a constant: a small p-value speaks for stationarity.
    /// </summary>
    /// <param name="lags">Of the long-run variance; without it, 4 (n / 100)^(1/4).</param>
    public static (double Statistic, double P) PhillipsPerron(
        double[] series,
        bool withTrend = false,
        int? lags = null
    ) => WithLongRunVariance(DickeyFuller.PhillipsPerron, series, withTrend, lags);

    /// <summary>
    /// Saikkonen and Lütkepohl's test of a unit root in a series whose level shifts once, with the shift's row and
    /// size.
    /// </summary>
    /// <param name="row">The first row at the new level; without it, the row of the largest surprise.</param>
    /// <param name="lags">Lagged differences; without it, BIC chooses.</param>
    public static (double Statistic, double P, int Row, double Shift) UnitRootWithShift(
        double[] series,
        bool withTrend = false,
        int? row = null,
        int? lags = null
    ) => Arguments.Check([series], () =>
        {
            var fit = LevelShift.Of(series, withTrend, row, Arguments.Within(lags, 0, series.Length));
            return (fit.Test.Statistic, fit.Test.P, fit.Row, fit.Size);
        });

    /// <summary>
    /// Johansen's trace tests: item r tests that the rank is at most r. With breaks, the p-values come from a seeded
    /// simulation.
    /// </summary>
    public static IReadOnlyList<(double Statistic, double P)> RankTests(
        IReadOnlyList<double[]> levels,
        int order,
        TrendTerms terms = TrendTerms.Constant,
        IReadOnlyList<int>? breaks = null,
        long seed = 0
    ) => Arguments.Check(levels, () =>
        {
            var system = SystemOf(levels, order, terms, breaks);
            var tests = RankTest.All(system, new Rng(seed, "breaks"));
            return tests.Select(test => (test.Trace, test.TraceP)).ToArray();
        });

    /// <summary>
    /// The VECM by maximum likelihood. Beta and Alpha have a column for each relation; Beta's holds the series, then
    /// the restricted terms and the breaks, and its top square is the identity. Gamma has a column for each series'
    /// change at lag 1, then at lag 2, and so on, with a row for each equation. The residuals have a column for each
    /// series, from row <paramref name="order"/> on.
    /// </summary>
    public static (
        double[][] Beta,
        double[][] Alpha,
        double[][] Gamma,
        double[][] Residuals,
        double LogLikelihood
    ) ErrorCorrection(
        IReadOnlyList<double[]> levels,
        int order,
        int rank,
        TrendTerms terms = TrendTerms.Constant,
        IReadOnlyList<int>? breaks = null
    ) =>
        FromModel(levels, order, rank, terms, breaks, model =>
            (
                Results.ColumnsOf(model.Beta),
                Results.ColumnsOf(model.Alpha),
                Results.ColumnsOf(model.Gamma),
                Results.ColumnsOf(model.Residuals),
                model.LogLikelihood
            )
        );

    /// <summary>
    /// The VECM's forecasts of the levels at 1 to <paramref name="steps"/> rows ahead, a column for each series.
    /// </summary>
    public static double[][] Forecasts(
        IReadOnlyList<double[]> levels,
        int order,
        int rank,
        int steps,
        TrendTerms terms = TrendTerms.Constant,
        IReadOnlyList<int>? breaks = null
    ) =>
        FromModel(levels, order, rank, terms, breaks, model =>
            Results.ColumnsOf(model.Forecast(Arguments.Within(steps, 1, MaxSteps)))
        );

    /// <summary>
    /// Vahid and Engle's tests that at least so many combinations of the changes are unpredictable, for each count that
    /// the model could contradict. The vectors, a column each, are the most that the tests accept at
    /// <paramref name="level"/> and the rank allows. With s of them, n - s cycles remain.
    /// </summary>
    public static (IReadOnlyList<(int Cofeatures, double Statistic, double P)> Tests, double[][] Vectors) CommonCycles(
        IReadOnlyList<double[]> levels,
        int order,
        int rank,
        TrendTerms terms = TrendTerms.Constant,
        IReadOnlyList<int>? breaks = null,
        double level = 0.05
    ) => FromModel(levels, order, rank, terms, breaks, model =>
        {
            var cycles = new CommonTrends.CommonCycles(model);
            var tests = new List<(int Cofeatures, double Statistic, double P)>();
            for (var count = 1; count <= levels.Count; count++)
            {
                if (cycles.Test(count) is { } test)
                    tests.Add((count, test.Statistic, test.P));
            }

            var accepted = cycles.Choose(Arguments.Level(level));
            return (tests.ToArray(), Results.ColumnsOf(cycles.Cofeatures(accepted)));
        });

    /// <summary>
    /// Each series' trend, its long-run forecast net of deterministic growth to come, and its cycle. They start at row
    /// order - 1.
    /// </summary>
    public static (double[][] Trend, double[][] Cycle) BeveridgeNelson(
        IReadOnlyList<double[]> levels,
        int order,
        int rank,
        TrendTerms terms = TrendTerms.Constant,
        IReadOnlyList<int>? breaks = null
    ) => FromModel(levels, order, rank, terms, breaks, model => Parts(TrendCycle.BeveridgeNelson(model)));

    /// <summary>
    /// Each series' trend and cycle from row order - 1, for the case in which <see cref="CommonCycles"/> finds n - rank
    /// vectors.
    /// </summary>
    public static (double[][] Trend, double[][] Cycle) VahidEngle(
        IReadOnlyList<double[]> levels,
        int order,
        int rank,
        TrendTerms terms = TrendTerms.Constant,
        IReadOnlyList<int>? breaks = null
    ) => FromModel(levels, order, rank, terms, breaks, model => Parts(TrendCycle.VahidEngle(model)));

    /// <summary>
    /// The effects of uncorrelated shocks of variance 1, with bootstrap standard errors and 95% bands. The n - rank
    /// permanent shocks come first, and a later one has no lasting effect on an earlier series. Responses are [0 to
    /// horizon rows after][series][shock], shares of forecast-error variance are [steps ahead - 1][series][shock], and
    /// the lasting effects, or loadings on the common trends, are [series][permanent shock].
    /// </summary>
    public static (Effect[][][] Responses, Effect[][][] VarianceShares, Effect[][] Loadings) StructuralEffects(
        IReadOnlyList<double[]> levels,
        int order,
        int rank,
        int horizon,
        TrendTerms terms = TrendTerms.Constant,
        IReadOnlyList<int>? breaks = null,
        int draws = 499,
        long seed = 0
    ) => FromModel(levels, order, rank, terms, breaks, model =>
        {
            Arguments.Within(horizon, 1, MaxSteps);
            Arguments.Within(draws, 2, MaxDraws);

            var bootstrap = new EffectsBootstrap(model, horizon, draws, new Rng(seed, "bootstrap"));
            var n = levels.Count;
            var responses = Enumerable
                .Range(0, horizon + 1)
                .Select(step => Bands(bootstrap, n, n, effects => effects.Responses[step]));
            var shares = Enumerable
                .Range(0, horizon)
                .Select(step => Bands(bootstrap, n, n, effects => effects.Shares[step]));
            var loadings = Bands(bootstrap, n, n - rank, effects => effects.Loadings);
            return (responses.ToArray(), shares.ToArray(), loadings);
        });

    /// <summary>The band of each entry of one matrix of effects, series by shocks.</summary>
    private static Effect[][] Bands(
        EffectsBootstrap bootstrap,
        int seriesCount,
        int shocks,
        Func<ShockEffects, Matrix> part
    )
    {
        var bands = new Effect[seriesCount][];
        for (var series = 0; series < seriesCount; series++)
        {
            bands[series] = new Effect[shocks];
            for (var shock = 0; shock < shocks; shock++)
            {
                var band = bootstrap.Of(effects => part(effects)[series, shock]);
                bands[series][shock] = (band.Value, band.StandardError, band.Lower, band.Upper);
            }
        }

        return bands;
    }

    private static (double, double) WithLongRunVariance(
        Func<double[], Deterministic, int, UnitRootTest> test,
        double[] series,
        bool withTrend,
        int? lags
    ) => Arguments.Check([series], () =>
        {
            var terms = withTrend ? Deterministic.Trend : Deterministic.Constant;
            var bandwidth = Arguments.Within(lags, 0, series.Length) ?? Autocorrelation.DefaultLags(series.Length);
            var outcome = test(series, terms, bandwidth);
            return (outcome.Statistic, outcome.P);
        });

    private static (double[][], double[][]) Parts(TrendCycle split) =>
        (Results.ColumnsOf(split.Trend), Results.ColumnsOf(split.Cycle));

    private static T FromModel<T>(
        IReadOnlyList<double[]> levels,
        int order,
        int rank,
        TrendTerms terms,
        IReadOnlyList<int>? breaks,
        Func<Vecm, T> read
    ) => Arguments.Check(levels, () =>
        {
            var system = SystemOf(levels, order, terms, breaks);
            var model = new Vecm(system, Arguments.Within(rank, 0, levels.Count));
            return read(model);
        });

    private static Johansen SystemOf(
        IReadOnlyList<double[]> levels,
        int order,
        TrendTerms terms,
        IReadOnlyList<int>? breaks
    )
    {
        breaks ??= [];
        if (terms == TrendTerms.None && breaks.Count > 0)
            throw new ArgumentException("A model with no constant has no level to break.", nameof(breaks));

        var rows = levels[0].Length;
        var deterministic = new DeterministicTerms(CaseOf(terms))
        {
            Breaks = [.. breaks.Select(row => Arguments.Within(row, 1, rows - 1, nameof(breaks)))],
            BreaksTrend = terms == TrendTerms.BrokenTrend,
        };
        Arguments.Within(order, 1, rows);
        return Arguments.NamingSeries(() => new Johansen(Matrix.FromColumns(levels), order, deterministic));
    }

    private static JohansenCase CaseOf(TrendTerms terms) =>
        terms switch
        {
            TrendTerms.None => JohansenCase.None,
            TrendTerms.RestrictedConstant => JohansenCase.RestrictedConstant,
            TrendTerms.Constant => JohansenCase.Constant,
            TrendTerms.RestrictedTrend or TrendTerms.BrokenTrend => JohansenCase.RestrictedTrend,
            TrendTerms.Trend => JohansenCase.Trend,
            _ => throw new ArgumentOutOfRangeException(nameof(terms), terms, "Use one of the named terms."),
        };
}
