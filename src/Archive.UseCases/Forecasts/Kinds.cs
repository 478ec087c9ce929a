using Archive.Core;
using Archive.Experiments.Analyses;
using Archive.Experiments.Models;
using Archive.Experiments.Preparation;

namespace Archive.UseCases.Forecasts;

/// <summary>Lists the kinds of model, of analysis or of preparation step, or one kind's settings.</summary>
internal static class Kinds
{
    public static Table Describe(string? kind, bool ofAnalyses, bool ofSteps) =>
        ofAnalyses ? AnalysisRegistry.All.Describe(kind) : ofSteps ? Recipe.Steps.Describe(kind) : ModelRegistry.All.Describe(kind);
}
