using Archive.Experiments.Analyses.Dating;
using Archive.Experiments.Analyses.Factors;
using Archive.Experiments.Analyses.Filling;
using Archive.Experiments.Analyses.Indexes;
using Archive.Experiments.Analyses.Panels;
using Archive.Experiments.Analyses.Trends;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses;

/// <summary>Every kind of analysis, one a line.</summary>
internal static class AnalysisRegistry
{
    public static Registry<Analysis> All { get; } =
        new(
            "an analysis",
            [
                new TurningPointsAnalysis(),
                new ReferenceCycleAnalysis(),
                new ConcordanceAnalysis(),
                new CoincidentAnalysis(),
                new LeadingAnalysis(),
                new UnitRootAnalysis(),
                new CointegrationAnalysis(),
                new CommonTrendsAnalysis(),
                new SelectAnalysis(),
                new GdfmAnalysis(),
                new DfmAnalysis(),
                new SeasonalAnalysis(),
                new BackcastAnalysis(),
                new SpliceAnalysis(),
                new DisaggregateAnalysis(),
                new InterpolateAnalysis(),
            ]
        );
}
