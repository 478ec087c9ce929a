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
        var quarterly = panel.IsQuarterly.Count(isQuarterly => isQuarterly);
        if (quarterly > MaxQuarterly)
        {
            throw new RefusalException(
                "model.too_large",
                $"A monthly factor model takes at most {MaxQuarterly} quarterly series, and this one has {quarterly}.",
                "List fewer, or make all the series quarterly with a 'frequency' step."
            );
        }

        var blocks = NamedBlocks(settings, panel, data);
        var hasAr1Errors = settings.Get(Errors) == ErrorLaw.Ar1;
        var structure = new FactorStructure(panel.IsQuarterly, [.. blocks.Select(named => named.Block)], hasAr1Errors);
        var columns = panel.Columns(panel.Length);
        var fit = DynamicFactorModel.Fit(columns, structure, settings.Get(Iterations), settings.Get(Tolerance));
        return new(panel, fit, [.. blocks.SelectMany(named => named.FactorNames)]);
    }

    /// <summary>The global block, then those of the settings that are large enough to have a factor.</summary>
    private static List<NamedBlock> NamedBlocks(SettingValues settings, MixedPanel panel, KnownData data)
    {
        // A block needs more series than factors, or its factors would only copy their errors.
        FactorBlock Block(int factors, int[] series) =>
            new(Math.Min(factors, series.Length - 1), settings.Get(Lags), series);

        int[] all = [.. Enumerable.Range(0, panel.Series.Count)];
        List<NamedBlock> blocks = [new("global", Block(settings.Get(Factors), all))];
        foreach (var group in settings.Get(Blocks))
        {
            var members = data.Match(group.Series).ToHashSet();
            var columns = Array.FindAll(all, column => members.Contains(panel.Series[column]));
            blocks.Add(new(group.Name, Block(settings.Get(BlockFactors), columns)));
        }

        return blocks.FindAll(named => named.Block.Factors > 0);
    }

    private sealed record NamedBlock(string Name, FactorBlock Block)
    {
        public IEnumerable<string> FactorNames =>
            Enumerable.Range(1, Block.Factors).Select(number => $"{Name}_{number}");
    }
}
