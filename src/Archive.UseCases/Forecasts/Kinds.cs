using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Models;
using Archive.Experiments.Preparation;

namespace Archive.UseCases.Forecasts;

/// <summary>Lists the kinds of model, of analysis or of preparation step, or one kind's settings.</summary>
internal static class Kinds
{
    public static Table Describe(string? kind, bool analyses, bool steps) =>
        (analyses, steps) switch
        {
            (true, true) => throw new RefusalException(
                "usage.invalid",
                "The analyses and the steps are separate lists.",
                "Ask for one at a time."
            ),
            (true, _) => AnalysisRegistry.All.Describe(kind),
            (_, true) => Recipe.Steps.Describe(kind),
            _ when !ModelRegistry.All.Has(kind) && AnalysisRegistry.All.Has(kind) => AnalysisRegistry.All.Describe(
                kind
            ),
            _ when !ModelRegistry.All.Has(kind) && Recipe.Steps.Has(kind) => Recipe.Steps.Describe(kind),
            _ => ModelRegistry.All.Describe(kind),
        };
}
