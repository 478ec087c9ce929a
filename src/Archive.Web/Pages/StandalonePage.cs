using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Pages;
using Archive.UseCases.Sessions;
using Archive.Web.Localization;

namespace Archive.Web.Pages;

/// <param name="Command">The name of the command, or of the kind of analysis, that gave the report.</param>
internal sealed record ReportPageModel(Report Report, string Command);

/// <summary>
/// Pages as single HTML files, which hold their scripts and data and need neither server nor network.
/// </summary>
internal static class StandalonePage
{
    public static async Task<byte[]> OfExperimentAsync(
        Session session,
        string name,
        long? at,
        ExperimentChoice choice,
        Language language
    )
    {
        var ledger = await session.At(at).PinAsync();
        var experiment = await ExperimentOverview.LoadAsync(ledger, name, choice);
        var model = await ExperimentPageModel.LoadAsync(experiment, id => ExplainRecord.RunAsync(ledger, id));
        return await PageRenderer.RenderAsync<ExperimentPage>(new(language, experiment.Position), model);
    }

    /// <summary>Any command's tables, with the charts that they have.</summary>
    public static Task<byte[]> OfReportAsync(Report report, string title) =>
        PageRenderer.RenderAsync<ReportPage>(new(Language.English, Position: null), new ReportPageModel(report, title));
}
