using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>Pages as single HTML files, which hold their scripts and data and need neither server nor network.</summary>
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
        var records = await ExperimentRecords.LoadAsync(session, name, at);
        var view = new View(language, records.Position);
        return PageLayout.Render(
            view,
            await new ExperimentPage(view, records, choice, id =>
                ExplainRecord.RunAsync(session, id, records.Position)
            ).MakeAsync()
        );
    }

    /// <summary>Any command's tables, with the charts that they have.</summary>
    public static byte[] OfReport(Report report, string title)
    {
        var view = new View(Language.All[0], Position: null);
        return PageLayout.Render(view, new(view.Language.Heading(title), Html.None, view.Tables(report, source: null)));
    }
}
