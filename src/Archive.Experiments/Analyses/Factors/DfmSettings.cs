using Archive.Core;
using Archive.Econometrics.DynamicFactors;
using Archive.Experiments.Inputs;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Factors;

/// <summary>The settings of a dynamic factor model, which its analysis and its forecaster share.</summary>
internal static class DfmSettings
{
    /// <summary>The cost of a step grows with the cube of their number.</summary>
    private const int MaxQuarterly = 40;

    private static readonly Setting<int> Factors = Setting.Integer(
        "factors",
        2,
        1,
        20,
        "Factors on which every series loads."
    );
    private static readonly Setting<int> Lags = Setting.Integer(
        "lags",
        2,
        1,
        12,
        "The order of each block's vector autoregression."
    );
    private static readonly Setting<IReadOnlyList<SeriesGroup>> Blocks = Setting.SeriesGroups(
        "blocks",
        "Groups of series with further factors of their own."
    );
    private static readonly Setting<int> BlockFactors = Setting.Integer(
        "block_factors",
        1,
        1,
        10,
        "Factors in each of those blocks."
    );
    private static readonly Setting<ErrorLaw> Errors = Setting.Choice(
        "errors",
        new(("ar1", ErrorLaw.Ar1), ("white-noise", ErrorLaw.WhiteNoise)),
        ErrorLaw.Ar1,
        "What each series' own error follows."
    );
    private static readonly Setting<int> Iterations = Setting.Integer(
        "iterations",
        200,
        0,
        100_000,
        "The most EM steps."
    );
    private static readonly Setting<double> Tolerance = Setting.Number(
        "tolerance",
        1e-5,
        0,
        0.1,
        "EM stops when the log likelihood moves by less than this share."
    );

    private enum ErrorLaw
    {
        Ar1,
        WhiteNoise,
    }

    public static IEnumerable<Setting> All => [Factors, Lags, Blocks, BlockFactors, Errors, Iterations, Tolerance];

    public static FittedDfm Fit(SettingValues settings, MixedPanel panel, KnownData data)
    {
        if (panel.IsQuarterly.Count(isQuarterly => isQuarterly) is var quarterly and > MaxQuarterly)
        {
            throw new RefusalException(
                "model.too_large",
                $"A monthly factor model takes at most {MaxQuarterly} quarterly series, and this one has {quarterly}.",
                "List fewer, or make all the series quarterly with a 'frequency' step."
            );
        }

        // A block needs more series than factors, or its factors would only copy their errors.
        (string Name, FactorBlock Block) Block(string name, int factors, int[] series) =>
            (name, new(Math.Min(factors, series.Length - 1), settings.Get(Lags), series));
        int[] all = [.. Enumerable.Range(0, panel.Series.Count)];
        var blocks = settings
            .Get(Blocks)
            .Select(group => (group.Name, Members: data.Match(group.Series).ToHashSet()))
            .Select(group =>
                Block(
                    group.Name,
                    settings.Get(BlockFactors),
                    Array.FindAll(all, series => group.Members.Contains(panel.Series[series]))
                )
            )
            .Prepend(Block("global", settings.Get(Factors), all))
            .Where(named => named.Block.Factors > 0)
            .ToArray();

        var structure = new FactorStructure(
            panel.IsQuarterly,
            [.. blocks.Select(named => named.Block)],
            settings.Get(Errors) == ErrorLaw.Ar1
        );
        return new(
            panel,
            DynamicFactorModel.Fit(
                panel.Columns(panel.Length),
                structure,
                settings.Get(Iterations),
                settings.Get(Tolerance)
            ),
            [
                .. blocks.SelectMany(named =>
                    Enumerable.Range(1, named.Block.Factors).Select(number => $"{named.Name}_{number}")
                ),
            ]
        );
    }
}

/// <summary>A dynamic factor model with its panel and the names of its factors.</summary>
internal sealed record FittedDfm(MixedPanel Panel, FactorFit Fit, IReadOnlyList<string> Factors)
{
    public FactorModel Model => Fit.Smoothed.Model;

    public string Note =>
        $"EM {(Fit.Converged ? "converged" : "stopped short of its tolerance")} after {Counts.Of(Fit.Iterations, "step")}, "
        + $"at the log likelihood {Table.Text(Fit.Smoothed.LogLikelihood)}.";

    public Table Loadings()
    {
        var loaded = Model.Structure.FactorsBySeries();
        object?[] Row(SeriesLaw law, int series) =>
            [
                Panel.Series[series],
                .. Factors.Select(
                    (_, factor) =>
                        Array.IndexOf(loaded[series], factor) is var at and >= 0 ? law.Loadings[at] : (object?)null
                ),
                law.Persistence,
                law.Variance,
            ];
        return new(
            "loadings",
            ["series", .. Factors, "error_persistence", "error_variance"],
            [.. Model.Series.Select(Row)]
        )
        {
            Title = "The standardised series' loadings and errors",
        };
    }
}
