using Archive.Core;
using Archive.UseCases.Pages;
using Archive.Web.Components;

namespace Archive.Web.Pages;

/// <param name="IsRealTime">True for its history across vintages, and false for its newest tables.</param>
internal sealed record AnalysisSection(AnalysisSummary Analysis, bool IsRealTime, PagePart<Report> Report);

/// <param name="Explanation">Of the chosen model's newest forecast; null where it has none that was made here.</param>
internal sealed record ExperimentPageModel(
    ExperimentOverview Experiment,
    PagePart<Report>? Explanation,
    IReadOnlyList<AnalysisSection> Analyses
)
{
    public bool HasRefusedPart =>
        Explanation is { IsRefused: true } || Analyses.Any(section => section.Report.IsRefused);

    public DownloadSource ForecastsSource => new("forecasts", ("experiment", Experiment.Name));

    /// <param name="explain">Explains the forecast with an id.</param>
    public static async Task<ExperimentPageModel> LoadAsync(
        ExperimentOverview experiment,
        Func<string, Task<Report>> explain
    )
    {
        var newest = experiment.Forecasts?.NewestOfModel;
        var explanation = newest is null ? null : await PagePart.TryAsync(() => explain(newest.Id));

        var sections = new List<AnalysisSection>();
        foreach (var analysis in experiment.Analyses)
        {
            sections.Add(await SectionAsync(experiment, analysis, realTime: false));
            if (analysis.HasSeveralOrigins)
                sections.Add(await SectionAsync(experiment, analysis, realTime: true));
        }

        return new(experiment, explanation, sections);
    }

    private static async Task<AnalysisSection> SectionAsync(
        ExperimentOverview experiment,
        AnalysisSummary analysis,
        bool realTime
    )
    {
        var report = await PagePart.TryAsync(() => Task.FromResult(experiment.ReportOf(analysis, realTime)));
        return new(analysis, realTime, report);
    }
}
