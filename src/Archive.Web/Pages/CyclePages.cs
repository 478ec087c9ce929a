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
    private const int MostOffers = 2000;

    public static string PathOf(SeriesAnalysis analysis) => $"/cycles/{analysis.Kind}";

    public static async Task<Page> ListAsync(Ask ask, View view)
    {
        var experiments = await Browsing.ExperimentsAsync(ask.Session, ask.Position);
        var recorded = experiments.Only("experiment", "analyses");
        recorded = recorded with { Rows = [.. recorded.Rows.Where(row => row[1] is not 0)] };
        return new(
            view.Say("Cycles"),
            Html.Of(
                $"{view.Say("Date recessions, build indexes and find common trends, as of any day or across all vintages.")}"
            ),
            Html.Of(
                $"""
                {Html.When(recorded.Rows.Count > 0, view.Card(view.Say("Recorded analyses"), recorded, null))}
                <ul class="tiles">{AnalysisRoutes.Kinds.Select(kind =>
                    Html.Of(
                        $"""<li class="card">{view.Link(view.Language.Heading(kind.Kind), PathOf(kind))}<p>{view.Say(kind.Summary)}</p></li>"""
                    )
                )}</ul>
                """
            )
        );
    }

    public static async Task<Page> AnalysisAsync(Ask ask, View view, SeriesAnalysis analysis)
    {
        var parameters = AnalysisRoutes.ParametersOf(analysis);
        var more = parameters.Except([Common.Series, Common.AsOf, AnalysisRoutes.RealTime]).ToArray();
        var given = more.Where(parameter => ask.Text(parameter) is not null)
            .Select(parameter => $"{parameter.Name} = {ask.Text(parameter)}");
        var names = (await ask.DataAsync()).Series().Take(MostOffers).Select(series => series.ToString());
        var form = view.Form(
            PathOf(analysis),
            view.Say("Run"),
            Html.Of(
                $"""
            {view.Input(view.Say("Series, separated by commas"), Common.Series, offers: names)}{view.Input(view.Say("As of"), Common.AsOf, view.Say("latest"))}
            {View.Select(view.Say("Vintages"), AnalysisRoutes.RealTime, ask.Flag(AnalysisRoutes.RealTime) ? "true" : "false",
                [("false", view.Say("That one")), ("true", view.Say("All, in real time"))])}
            <details><summary>{view.Say("Settings")} <code>{string.Join(", ", given)}</code></summary><div class="settings">
            {more.Select(parameter => Html.Of($"""<div>{view.Input(parameter.Name, parameter)}<small lang="en">{parameter.Help}</small></div>"""))}</div></details>
            """
            )
        );
        var result =
            ask.Texts(Common.Series).Count == 0
                ? view.Notes([analysis.Takes])
                : await view.PartAsync(async () =>
                    view.Tables(
                        Backdrop.Added(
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
            Html.Of($"{view.Say(analysis.Summary)}"),
            Html.Of($"{form}{result}")
        );
    }
}
