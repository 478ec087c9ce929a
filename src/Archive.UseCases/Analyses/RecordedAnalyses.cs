using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.UseCases.Analyses;

internal static class RecordedAnalyses
{
    public static Table List(ExperimentRecords records, string? name, AnalysisVintages vintages) =>
        ShowAnalyses.List(records, name, vintages);

    public static Report Show(ExperimentRecords records, string? name, AnalysisVintages vintages) =>
        ShowAnalyses.Show(records, name, vintages);
}
