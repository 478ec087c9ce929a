using Archive.Core;
using Archive.Queries;
using Archive.UseCases.Data;
using Archive.Web.Api;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>The front page with its search, and the page of one release.</summary>
internal static class DataPages
{
    public static async Task<Page> HomeAsync(RequestContext ask, View view)
    {
        var data = await ask.DataAsync();
        if (!data.Datasets.Any())
            return Beginning(view);
        var text = ask.Text(Common.Text);
        var dataset = ask.Text(Common.Dataset);
        var found = SeriesQuery
            .Run(data, new() { Text = text, Dataset = dataset })
            .Only("series", "title", "frequency", "first_period", "last_period", "vintages");
        var search = view.Form(
            "/",
            view.Translate("Search"),
            Html.Of(
                $"""
                {view.Input(view.Translate("Name or title"), Common.Text)}
                {View.Select(
                    view.Translate("Dataset"),
                    Common.Dataset,
                    dataset,
                    data.Datasets.Select(name => (name, name)).Prepend(("", view.Translate("All")))
                )}
                """
            )
        );
        var series = view.Card(
            view.Translate("Series"),
            found,
            new("series", ("text", text), ("dataset", dataset)),
            search
        );
        var rest = text is not null
            ? Html.None
            : Html.Of(
                $"""
                {view.Card(view.Translate("Datasets"), BrowseArchive.Datasets(data), new("datasets"))}
                {view.Card(
                    view.Translate("Releases, newest first"),
                    BrowseArchive.Releases(data, dataset),
                    new("releases", ("dataset", dataset))
                )}
                """
            );
        return new(
            dataset ?? view.Translate("Data"),
            Html.Of($"{view.Translate("Every vintage of every series: what was known, and when.")}"),
            Html.Of($"{series}{rest}")
        );
    }

    public static async Task<Page> ReleaseAsync(RequestContext ask, View view)
    {
        var position = ask.Whole(Common.Position)!.Value;
        var report = await BrowseArchive.ReleaseAsync(ask.Session, position, ask.Position);
        var changes = report.Tables[0];
        var bySeries = report.Tables[1];
        var facts = report.Tables[2];
        var source = new Source("release", ("position", position));
        return new(
            view.Translate("The release of {0}", facts.Rows[0][1]),
            view.Link(facts.Rows[0][0], "/", ("dataset", facts.Rows[0][0])),
            Html.Of(
                $"""
                {view.Card(view.Translate("What it changed"), bySeries with { Notes = changes.Notes }, source.Of(bySeries))}
                {view.Card(
                    view.Translate("Value by value"),
                    changes with
                    {
                        Rows = [.. changes.Rows.OrderByDescending(row => ((TimePeriod)row[1]!).FirstDay)],
                        Notes = [],
                    },
                    source
                )}
                <section class="card"><h2>{view.Translate("The record")}</h2>{view.Facts(facts)}</section>
                """
            )
        );
    }

    private static Page Beginning(View view) =>
        new(
            view.Translate("This archive is empty"),
            Html.Of($"{view.Translate("Run one of these in a terminal, then reload the page.")}"),
            Html.Of(
                $"""
                <section class="card"><h2>{view.Translate(
                    "Try it on a simulated economy"
                )}</h2><pre>archive demo</pre></section>
                <section class="card"><h2>{view.Translate("Bring your own data")}</h2><pre>archive import FILE</pre>
                <p>{view.Translate(
                    "It reads CSV, Excel and Parquet, FRED-MD and ALFRED vintages, and downloads from BCB, IBGE and Ipeadata."
                )}</p></section>
                """
            )
        );
}
