using Archive.Econometrics.Cointegration;
using Archive.Econometrics.Dating;
using Archive.Econometrics.Indexes;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Library;

/// <summary>
/// Coincident indexes and chronologies after Duarte, Issler and Spacov, and the regressions behind them. They take
/// their data as <see cref="Estimate"/> does. An index is the weighted sum of the coincident series' logs. A recession
/// indicator is 1 in a recession and 0 in an expansion.
/// </summary>
public static class BusinessCycles
{
    /// <summary>The index whose weights are in inverse proportion to the standard deviations of growth.</summary>
    public static (double[] Weights, double[] Index) ConferenceBoardIndex(IReadOnlyList<double[]> logs) =>
        Arguments.Check(logs, () =>
        {
            var growth = DesignMatrix.Differences(Matrix.FromColumns(logs));
            var weights = Arguments.NamingSeries(() => CoincidentIndex.ConferenceBoard(growth));
            return Weighted(logs, weights);
        });

    /// <summary>
    /// The index of the basic cycles, the combinations of growth that the past predicts, weighted by their squared
    /// canonical correlations.
    /// </summary>
    /// <param name="leading">Stationary leading series on the same rows; there may be none.</param>
    /// <param name="lags">
    /// Without it, Hannan-Quinn chooses up to 12, and more are added while the residuals are autocorrelated.
    /// </param>
    /// <param name="cycles">How many to weight; without it, those significant at 10%, and at least one.</param>
    /// <param name="rank">
    /// Cointegrating relations among the logs, in a VAR of order 4; without it, the trace test chooses at 5%.
    /// </param>
    public static (double[] Weights, double[] Index) CanonicalIndex(
        IReadOnlyList<double[]> logs,
        IReadOnlyList<double[]> leading,
        int? lags = null,
        int? cycles = null,
        int? rank = null
    ) => Arguments.Check([.. logs, .. leading], () =>
        {
            var fit = Arguments.NamingSeries(() => FitCycles(logs, leading, lags, cycles, rank));
            var weights = CoincidentIndex.Canonical(fit.Canonical, fit.System.Growth, fit.Cycles);
            return Weighted(logs, weights);
        });

    /// <summary>
    /// The index of the cycles of <see cref="CanonicalIndex"/>, with its settings, weighted as they enter a two-step
    /// probit of recessions.
    /// </summary>
    /// <param name="recessions">On the same rows, with NaN where the phase is not known.</param>
    public static (double[] Weights, double[] Index) IsslerVahidIndex(
        IReadOnlyList<double[]> logs,
        IReadOnlyList<double[]> leading,
        double[] recessions,
        int? lags = null,
        int? cycles = null,
        int? rank = null
    ) =>
        Arguments.Check(
            [.. logs, .. leading, recessions],
            mayHaveGaps: column => column == logs.Count + leading.Count,
            () =>
            {
                var fit = Arguments.NamingSeries(() => FitCycles(logs, leading, lags, cycles, rank));
                var rising = CoincidentIndex.RisingCycles(fit.Canonical, fit.System.Growth).Slice(.., ..fit.Cycles);

                // Growth starts at the second row.
                var phases = Arguments.Binary(recessions)[1..];
                var (weights, _) = CoincidentIndex.IsslerVahid(fit.System, fit.Lags, rising, phases);
                return Weighted(logs, weights);
            }
        );

    /// <summary>
    /// The positions of the candidates that Granger-cause three in four of the coincident series at 3, 6 and 12 lags.
    /// All series are stationary. One that is correlated above 0.5 with a coincident series, or with a better candidate
    /// already chosen, is dropped.
    /// </summary>
    public static int[] Leaders(
        IReadOnlyList<double[]> candidates,
        IReadOnlyList<double[]> coincident,
        double level = IndexDefaults.GrangerLevel,
        int most = IndexDefaults.MaxLeading
    ) => Arguments.Check([.. candidates, .. coincident], () =>
        {
            var growth = Arguments.NonEmpty(coincident);
            var screen = new LeadingScreen(
                IndexDefaults.GrangerLags,
                Arguments.Level(level),
                IndexDefaults.CausesNeeded(growth.Columns),
                IndexDefaults.MaxCorrelation,
                Arguments.Within(most, 1, int.MaxValue)
            );
            var verdicts = screen.Choose([.. candidates.Select(candidate => screen.Test(candidate, growth))]);
            return Enumerable.Range(0, verdicts.Length).Where(at => verdicts[at] == LeadingVerdict.Chosen).ToArray();
        });

    /// <summary>
    /// The recession indicator of turns such as <see cref="Estimate.TurningPoints"/> gives: 1 from after each peak
    /// through the next trough.
    /// </summary>
    public static double[] Recessions(IReadOnlyList<(int Row, bool IsPeak)> turns, int rows) =>
        Chronology.Recessions(Turns(turns, rows), rows);

    /// <summary>
    /// Harding and Pagan's common turns of several series, each with its median distance from the series' own nearest
    /// turns of its kind.
    /// </summary>
    /// <param name="reach">The widest median distance in a cluster of turns, in rows; usually a year.</param>
    public static IReadOnlyList<(int Row, bool IsPeak, double Distance)> ReferenceCycle(
        IReadOnlyList<IReadOnlyList<(int Row, bool IsPeak)>> chronologies,
        int rows,
        int reach
    )
    {
        if (chronologies is null || chronologies.Count == 0)
            throw new ArgumentException("Give the turns of at least one series.", nameof(chronologies));

        TurningPoint[][] ownTurns = [.. chronologies.Select(turns => Turns(turns, rows))];
        var clusters = Dating.ReferenceCycle.Of(ownTurns, rows, Arguments.Within(reach, 1, rows));
        return clusters.Select(cluster => (cluster.Turn.Row, cluster.Turn.IsPeak, cluster.Distance)).ToArray();
    }

    /// <summary>
    /// The share of rows in which two recession indicators agree, the share expected of independent cycles, and a test
    /// of independence. The correlation and the p-value are null when either indicator stays in one phase.
    /// </summary>
    public static (double Index, double Expected, double? Correlation, double? P) Concordance(
        double[] first,
        double[] second
    ) => Arguments.Check([first, second], () =>
        {
            var concordance = Dating.Concordance.Of(Arguments.Binary(first), Arguments.Binary(second));
            return (concordance.Index, concordance.Expected, concordance.Test?.Correlation, concordance.Test?.P);
        });

    /// <summary>
    /// The canonical correlations, largest first. Each has the weights on the series that give a variate of variance 1,
    /// and the p-value of the likelihood-ratio test that it and all after it are zero.
    /// </summary>
    public static IReadOnlyList<(double Correlation, double[] Weights, double P)> CanonicalCorrelations(
        IReadOnlyList<double[]> series,
        IReadOnlyList<double[]> predictors
    ) => Arguments.Check([.. series, .. predictors], () =>
        {
            var fit = Arguments.NamingSeries(() =>
                CanonicalCorrelation.Of(Arguments.NonEmpty(series), Arguments.NonEmpty(predictors))
            );
            if (fit.Predictors == 0)
                throw new ArgumentException("Every predictor is constant.", nameof(predictors));

            var correlations = fit.Squares.Take(fit.Predictors).Select(Math.Sqrt);
            return correlations
                .Select((correlation, at) => (correlation, fit.Weights.Column(at).ToArray(), fit.Test(at).P))
                .ToArray();
        });

    /// <summary>
    /// A probit of outcomes that are 0 or 1. The constant comes first, and the standard errors are from the observed
    /// information.
    /// </summary>
    public static (double[] Coefficients, double[] StandardErrors, double[] Probabilities) Probit(
        IReadOnlyList<double[]> predictors,
        double[] outcomes
    ) => Arguments.Check([.. predictors, outcomes], () =>
        {
            var fit = Regression.Probit.Fit(WithConstant(predictors, outcomes.Length), Arguments.Binary(outcomes));
            return (fit.Coefficients, fit.StandardErrors(), fit.Probabilities);
        });

    /// <summary>
    /// Rivers and Vuong's probit. The second stage's coefficients are the constant's, the exogenous series', the
    /// endogenous ones', then their residuals'; its standard errors ignore the first stage. The structural coefficients
    /// leave out the residuals', and are for an error of variance 1.
    /// </summary>
    public static (double[] Coefficients, double[] StandardErrors, double[] Structural) TwoStepProbit(
        IReadOnlyList<double[]> exogenous,
        IReadOnlyList<double[]> endogenous,
        IReadOnlyList<double[]> instruments,
        double[] outcomes
    ) => Arguments.Check([.. exogenous, .. endogenous, .. instruments, outcomes], () =>
        {
            if (instruments.Count < endogenous.Count)
                throw new ArgumentException(
                    "Give at least as many instruments as endogenous series.",
                    nameof(instruments)
                );

            var fit = RiversVuong.Fit(
                Arguments.Binary(outcomes),
                WithConstant(exogenous, outcomes.Length),
                Arguments.NonEmpty(endogenous),
                Matrix.FromColumns(instruments)
            );
            return (fit.SecondStage.Coefficients, fit.SecondStage.StandardErrors(), fit.Structural);
        });

    private static Matrix WithConstant(IReadOnlyList<double[]> columns, int rows) =>
        Matrix.SideBySide(DesignMatrix.Powers(rows, 1), Matrix.FromColumns(columns));

    private static (double[], double[]) Weighted(IReadOnlyList<double[]> logs, double[] weights) =>
        (weights, Matrix.FromColumns(logs) * weights);

    private static CycleFit FitCycles(
        IReadOnlyList<double[]> logs,
        IReadOnlyList<double[]> leading,
        int? lags,
        int? cycles,
        int? rank
    )
    {
        var levels = Arguments.NonEmpty(logs);
        var corrections = LaggedRelations(levels, rank);
        var leaders = Matrix.Create(levels.Rows - 1, leading.Count, (row, column) => leading[column][row + 1]);
        var system = new BasicCycles(DesignMatrix.Differences(levels), leaders, corrections);

        var order = Arguments.Within(lags, 1, levels.Rows);
        order ??= system.ChooseLags(system.Compare(IndexDefaults.MaxLags), Criterion.Hq);
        var canonical = system.Canonical(order.Value);

        var count = Arguments.Within(cycles, 1, logs.Count);
        count ??= Math.Max(1, CoincidentIndex.SignificantCycles(canonical, IndexDefaults.CycleLevel));
        return new(system, order.Value, canonical, count.Value);
    }

    private static Matrix LaggedRelations(Matrix levels, int? rank)
    {
        var johansen = new Johansen(levels, IndexDefaults.JohansenOrder, new(JohansenCase.Constant));
        var relations = Arguments.Within(rank, 0, levels.Columns);
        relations ??= RankTest.Choose(RankTest.All(johansen, new Rng(0)), IndexDefaults.RankLevel);
        return levels.Slice(..^1, ..) * new Vecm(johansen, relations.Value).Beta;
    }

    private static TurningPoint[] Turns(IReadOnlyList<(int Row, bool IsPeak)> turns, int rows)
    {
        ArgumentNullException.ThrowIfNull(turns);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        foreach (var (earlier, later) in turns.Zip(turns.Skip(1)))
        {
            if (earlier.Row >= later.Row || earlier.IsPeak == later.IsPeak)
                throw new ArgumentException("Give peaks and troughs that alternate, oldest first.", nameof(turns));
        }

        return [.. turns.Select(turn => new TurningPoint(Arguments.Within(turn.Row, 0, rows - 1), turn.IsPeak))];
    }

    private sealed record CycleFit(BasicCycles System, int Lags, CanonicalCorrelation Canonical, int Cycles);
}
