using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Information;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.Spectral;

namespace Archive.Econometrics.Library;

/// <summary>
/// Selects and classifies many stationary series after Maranhão and Castro. They take their data as
/// <see cref="Estimate"/> does.
/// </summary>
public static class LargePanels
{
    /// <summary>
    /// The series that add to the target's relative information at lags 0 to <paramref name="mostLag"/>, in order of
    /// entry at each lag, by their position in the panel. Each has its squared correlation with the target and the
    /// series before it, and the information of the set with it in.
    /// </summary>
    /// <param name="panel">
    /// It may hold NaN, which is backdated as by <see cref="Gaps.Backdated"/> with that many
    /// <paramref name="factors"/>.
    /// </param>
    /// <param name="usePapersTest">
    /// The paper's test selects much from pure noise. The default allows for persistence and for the search.
    /// </param>
    public static IReadOnlyList<(
        int Series,
        int Lag,
        double SquaredCorrelation,
        double Information,
        double P
    )> Informative(
        IReadOnlyList<double[]> panel,
        double[] target,
        int mostLag = 3,
        double level = 0.05,
        bool usePapersTest = false,
        int factors = 4
    ) =>
        Arguments.Check(
            [.. panel, target],
            mayHaveGaps: column => column < panel.Count,
            () =>
            {
                var published = Arguments.NonEmpty(panel);
                Arguments.Within(mostLag, 0, target.Length);
                Arguments.Within(factors, 1, int.MaxValue);

                int[] lags = [.. Enumerable.Range(0, mostLag + 1)];
                var rule = usePapersTest ? SelectionRule.Paper : SelectionRule.Guarded;
                var filled = Arguments.NamingSeries(() => Backdating.Of(published, factors)).Values;
                var rankings = RelativeInformation.Select(
                    target,
                    published,
                    filled,
                    lags,
                    rule,
                    Arguments.Level(level)
                );

                var selected =
                    from ranking in rankings
                    from step in ranking.Steps
                    where step.IsSelected
                    select (step.Column, ranking.Lag, step.Square, step.Information, step.P);
                return selected.ToArray();
            }
        );

    /// <summary>
    /// The number of static factors by Alessi, Barigozzi and Capasso's criterion. The seed orders the series into its
    /// nested subpanels.
    /// </summary>
    public static int FactorCount(IReadOnlyList<double[]> panel, int most = 10, long seed = 0) =>
        Arguments.Check(panel, () => Arguments.NamingSeries(() => CountFactors(panel, most, seed)));

    /// <summary>
    /// Each series' phase and timing in the model of <see cref="Estimate.DynamicComponents"/>, read where its common
    /// component's correlation with the reference's is largest in size. It is pro-cyclical if that correlation is
    /// positive, and leads by so many rows, or lags if they are negative.
    /// </summary>
    /// <param name="reference">The position of the reference series in the panel.</param>
    /// <param name="mostLead">The longest lead or lag looked for; usually a year.</param>
    public static IReadOnlyList<(double Commonality, double Correlation, int Lead)> PhaseAndTiming(
        IReadOnlyList<double[]> panel,
        int reference,
        int shocks,
        int mostLead
    ) => Arguments.Check(panel, () => Arguments.NamingSeries(() => Comovements(panel, reference, shocks, mostLead)));

    private static int CountFactors(IReadOnlyList<double[]> panel, int most, long seed)
    {
        foreach (var (index, series) in panel.Index())
            DesignMatrix.RequireVarying(series, index);

        if (panel.Count < 2)
            throw new ArgumentException("Give at least two series.", nameof(panel));

        Arguments.Within(most, 2, int.MaxValue);
        return Spectral.FactorCount.Of(Matrix.FromColumns(panel), most, new Rng(seed, "factors")).Factors;
    }

    private static (double Commonality, double Correlation, int Lead)[] Comovements(
        IReadOnlyList<double[]> panel,
        int reference,
        int shocks,
        int mostLead
    )
    {
        Arguments.Within(reference, 0, panel.Count - 1);
        Arguments.Within(mostLead, 0, panel[0].Length);

        var standardised = new Standardised(Matrix.FromColumns(panel));
        var model = new Gdfm(standardised, Arguments.Within(shocks, 1, panel.Count - 1));
        var common = model.Common();

        var comovements = new (double Commonality, double Correlation, int Lead)[panel.Count];
        for (var series = 0; series < comovements.Length; series++)
        {
            var comovement = Comovement.Of(common.Column(reference), common.Column(series), mostLead);
            comovements[series] = (model.Commonality[series], comovement.Correlation, comovement.Lead);
        }

        return comovements;
    }
}
