using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses;

/// <summary>Every kind of analysis, one a line.</summary>
internal static class AnalysisRegistry
{
    public static Registry<Analysis> All { get; } = new("an analysis",
    [
    ]);
}
