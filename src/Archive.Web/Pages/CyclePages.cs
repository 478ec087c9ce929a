using Archive.Experiments.Analyses.Support;
using Archive.UseCases.Analyses;
using Archive.UseCases.Data;
using Archive.Web.Api;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>The list of analyses, and a page that runs each kind on any series.</summary>
internal static class CyclePages
{
    private const int MaxOffers = 2000;

    public static string PathOf(SeriesAnalysis analysis) => $"/cycles/{analysis.Kind}";

    public static async Task<Page> ListAsync(RequestContext ask, View view)
    {
        var experiments = await BrowseArchive.ExperimentsAsync(ask.Session, ask.Position);
        var recorded = experiments.Only("experiment", "analyses");
        recorded = recorded with { Rows = [.. recorded.Rows.Where(row => row[1] is not 0)] };
        return new(
            view.Translate("Cycles"),
            Html.Of(
                $"{view.Translate("Date recessions, build indexes and find common trends, as of any day or across all vintages.")}"
            ),
            Html.Of(
                $"""
                {Html.When(recorded.Rows.Count > 0, view.Card(view.Translate("Recorded analyses"), recorded, null))}
                <ul class="tiles">{AnalysisRoutes.Kinds.Select(kind =>
                    Html.Of(
                        $"""<li class="card">{view.Link(view.Language.Heading(kind.Kind), PathOf(kind))}<p>{view.Translate(kind.Summary)}</p></li>"""
                    )
                )}</ul>
                """
            )
        );
    }

    public static async Task<Page> AnalysisAsync(RequestContext ask, View view, SeriesAnalysis analysis)
    {
        var parameters = AnalysisRoutes.ParametersOf(analysis);
        var more = parameters.Except([Common.Series, Common.AsOf, AnalysisRoutes.RealTime]).ToArray();
        var given = more.Where(parameter => ask.Text(parameter) is not null)
            .Select(parameter => $"{parameter.Name} = {ask.Text(parameter)}");
        var names = (await ask.DataAsync()).Series().Take(MaxOffers).Select(series => series.ToString());
        var form = view.Form(
            PathOf(analysis),
            view.Translate("Run"),
            Html.Of(
                $"""
            {view.Input(view.Translate("Series, separated by commas"), Common.Series, offers: names)}{view.Input(view.Translate("As of"), Common.AsOf, view.Translate("latest"))}
            {View.Select(view.Translate("Vintages"), AnalysisRoutes.RealTime, ask.Flag(AnalysisRoutes.RealTime) ? "true" : "false",
                [("false", view.Translate("That one")), ("true", view.Translate("All, in real time"))])}
            <details><summary>{view.Translate("Settings")} <code>{string.Join(", ", given)}</code></summary><div class="settings">
            {more.Select(parameter => Html.Of($"""<div>{view.Input(parameter.Name, parameter)}<small lang="en">{parameter.Help}</small></div>"""))}</div></details>
            """
            )
        );
        var result =
            ask.Texts(Common.Series).Count == 0
                ? view.Notes([analysis.Takes])
                : await view.PartAsync(async () =>
                    view.Tables(
                        ChartSeries.Added(
                            await AnalysisRoutes.RunAsync(ask, analysis),
                            await ask.DataAsync(),
                            ask.Moment(Common.AsOf)
                        ),
                        new(
                            $"analyze/{analysis.Kind}",
                            [
                                .. parameters.SelectMany(parameter =>
                                    ask.Texts(parameter).Select(text => (parameter.Name, (object?)text))
                                ),
                            ]
                        )
                    )
                );
        return new(
            view.Language.Heading(analysis.Kind),
            Html.Of($"{view.Translate(analysis.Summary)}"),
            Html.Of($"{form}{result}")
        );
    }
}
