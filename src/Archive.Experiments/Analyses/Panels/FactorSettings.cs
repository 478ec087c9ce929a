using Archive.Econometrics.Numerics;
using Archive.Econometrics.Spectral;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Panels;

/// <summary>
/// The choices that define a generalised dynamic factor model, shared by the analysis and the forecasting model.
/// </summary>
internal static class FactorSettings
{
    private static readonly Setting<int?> Factors = Setting.OptionalInteger(
        "factors",
        1,
        50,
        "Static factors; without it, as Alessi, Barigozzi and Capasso's criterion chooses, and at least one."
    );
    private static readonly Setting<int> MaxFactors = Setting.Integer(
        "max_factors",
        10,
        2,
        50,
        "The criterion chooses fewer factors than this."
    );
    private static readonly Setting<int?> Shocks = Setting.OptionalInteger(
        "shocks",
        1,
        50,
        "Dynamic factors; without it, as many as the static ones, as in the paper."
    );
    private static readonly Setting<int?> Bandwidth = Setting.OptionalInteger(
        "bandwidth",
        1,
        200,
        "The longest lag in the spectral density; without it, the root of the number of periods."
    );

    public static IEnumerable<Setting> All => [Factors, MaxFactors, Shocks, Bandwidth];

    public static FittedGdfm Fit(SettingValues settings, Matrix panel, long seed)
    {
        var givenFactors = settings.Get(Factors);
        var givenShocks = settings.Get(Shocks);
        var count = givenFactors is null
            ? FactorCount.Of(panel, settings.Get(MaxFactors), new Rng(seed, "factors"))
            : null;
        var factors = givenFactors ?? Math.Max(givenShocks ?? 1, count!.Factors);
        var shocks = givenShocks ?? factors;
        if (shocks >= panel.Columns)
        {
            throw settings.Refuse(
                Shocks,
                $"With {shocks} dynamic factors, {panel.Columns} series would have nothing of their own.",
                "Use fewer factors, or more series."
            );
        }

        var model = new Gdfm(new Standardised(panel), shocks, settings.Get(Bandwidth));
        return new(model, new OneSidedGdfm(model, factors), count);
    }
}
