using Archive.Core;
using Archive.UseCases.Analyses;
using Archive.Web.Charts;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>Shows any report: each table as a chart where it has one.</summary>
internal static class ReportView
{
    /// <summary>The charts, then the first few plain tables, then the rest folded.</summary>
    /// <param name="id">Keeps its charts' ids apart from those of other reports on the page.</param>
    public static Html Tables(this View view, Report report, Source? source, string id = "", int tablesOpen = 2)
    {
        var drawn = new List<Html>();
        var open = new List<Html>();
        var folded = new List<Html>();
        foreach (
            var (index, table) in report
                .Tables.Index()
                .Where(one => one.Index == 0 || one.Item.Rows.Count + one.Item.Notes.Count > 0)
        )
        {
            var own = table.Name.EndsWith(ChartSeries.Name, StringComparison.Ordinal) ? null : source?.Of(table);
            Chart[] charts = [.. new TableCharts(view, report, table, $"{id}chart{index}").All()];
            var numbers = Html.Of(
                $"<details><summary>{view.Translate("The numbers")}</summary>{view.Grid(view.TitleOf(table), table)}</details>{view.Notes(table.Notes)}{view.Downloads(table, own)}"
            );
            if (charts.Length > 0)
                drawn.AddRange(charts.Select(chart => chart.Render(view, numbers)));
            else if (open.Count < tablesOpen)
                open.Add(view.Card(null, table, own));
            else
                folded.Add(view.Folded(table, own));
        }
        return Html.Of($"{drawn}{open}{folded}");
    }

    /// <summary>A part of a page that may be refused, as when the server is busy; the rest of the page still stands.</summary>
    public static async Task<Html> PartAsync(this View view, Func<Task<Html>> part)
    {
        try
        {
            return await part();
        }
        catch (RefusalException refused) when (ApiError.Of(refused).Status < StatusCodes.Status500InternalServerError)
        {
            view.IsIncomplete = true;
            return Html.Of($"""<div class="card">{view.Notes([refused.Refusal.Cause, refused.Refusal.Mend])}</div>""");
        }
    }
}
