using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Models;
using Archive.Experiments.Preparation;

namespace Archive.UseCases.Forecasts;

/// <summary>Lists the kinds of model, of analysis or of preparation step, or one kind's settings.</summary>
internal static class ListKinds
{
    /// <param name="kind">Null for the list. It is looked for among the models first, unless a list is named.</param>
    public static Table Run(string? kind, bool analyses, bool steps)
    {
        if (analyses && steps)
            throw new RefusalException(
                "usage.invalid",
                "The analyses and the steps are separate lists.",
                "Ask for one at a time."
            );

        if (!analyses && !steps && !ModelRegistry.All.Has(kind))
        {
            analyses = AnalysisRegistry.All.Has(kind);
            steps = Recipe.Steps.Has(kind);
        }

        if (analyses)
            return AnalysisRegistry.All.Describe(kind);

        return steps ? Recipe.Steps.Describe(kind) : ModelRegistry.All.Describe(kind);
    }
}
