using Archive.Core;
using Archive.Econometrics.CommonTrends;
using Archive.Econometrics.Numerics;
using Archive.Experiments.Analyses.Support;

namespace Archive.Experiments.Analyses.Trends;

/// <summary>The tables of each structural shock's effect on each series.</summary>
/// <param name="bootstrap">Null where no bands are wanted.</param>
internal sealed class ShockEffectTables(
    IReadOnlyList<SeriesId> series,
    string[] shocks,
    ShockEffects estimate,
    EffectsBootstrap? bootstrap
)
{
    private static readonly string[] EffectColumns = ["value", "standard_error", "lower", "upper"];

    public Table Loadings()
    {
        var rows = new List<object?[]>();
        for (var shock = 0; shock < estimate.Loadings.Columns; shock++)
        {
            foreach (var (index, name) in series.Index())
                rows.Add([shocks[shock], name, .. EffectCells(effects => effects.Loadings[index, shock])]);
        }

        return new("loadings", ["shock", PathTables.Series, .. EffectColumns], rows)
        {
            Title = "The lasting effect of each permanent shock",
        };
    }

    public Table Responses(int maxHorizon)
    {
        var rows = RowsByHorizon(0, maxHorizon, (effects, horizon) => effects.Responses[horizon]);
        return new("responses", ["shock", PathTables.Series, "horizon", .. EffectColumns], rows)
        {
            Title = "Responses of the levels to a shock of one standard deviation, with 95% bands",
        };
    }

    public Table VarianceShares(int maxHorizon)
    {
        var rows = RowsByHorizon(1, maxHorizon, (effects, horizon) => effects.Shares[horizon - 1]);
        return new("variance", ["shock", PathTables.Series, "horizon", .. EffectColumns], rows)
        {
            Title = "Shares of the forecast-error variance",
        };
    }

    /// <param name="atHorizon">Picks a matrix of series by shocks.</param>
    private List<object?[]> RowsByHorizon(int first, int last, Func<ShockEffects, int, Matrix> atHorizon)
    {
        var rows = new List<object?[]>();
        foreach (var (shock, shockName) in shocks.Index())
        {
            foreach (var (index, seriesName) in series.Index())
            {
                for (var horizon = first; horizon <= last; horizon++)
                {
                    var cells = EffectCells(effects => atHorizon(effects, horizon)[index, shock]);
                    rows.Add([shockName, seriesName, horizon, .. cells]);
                }
            }
        }

        return rows;
    }

    private object?[] EffectCells(Func<ShockEffects, double> effect)
    {
        var band = bootstrap?.Of(effect);
        return [effect(estimate), band?.StandardError, band?.Lower, band?.Upper];
    }
}
