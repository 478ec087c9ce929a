using System.Text.Json;
using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.Web.Api;
using Archive.Web.Charts;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>One series through its vintages.</summary>
internal static class SeriesPage
{
    private static readonly string[] Transforms = ["lin", "chg", "ch1", "pch", "pc1", "pca", "cch", "cca", "log"];

    public static async Task<Page> MakeAsync(RequestContext ask, View view)
    {
        var data = await ask.DataAsync();
        var series = SeriesSelection.One(data, ask.Text(Common.OneSeries)!, null);
        var transform = ask.Text(Common.Transform) ?? Transforms[0];
        var metadata = data.MetadataOf(series);
        var vintages = VintagesQuery.Run(data, new(series.ToString()));
        Moment[] published = [.. vintages.Rows.Select(row => (Moment)row[0]!)];
        var index = data.KnownOrRefuse(ask.Moment(Common.AsOf), series).Vintages(series).Count - 1;
        var charts = new SeriesCharts(view, data, series, Shape.Of(transform), Units(view, metadata, transform));
        Source Of(string route, params (string, object?)[] more) =>
            new(route, [("series", series), ("transform", transform), .. more]);

        var form = view.Form(
            "/series",
            view.Translate("Show"),
            Html.Of(
                $"""
                {View.Select(
                    view.Translate("Units"),
                    Common.Transform,
                    transform,
                    Transforms.Select(code => (code, view.Language.Label(code)))
                )}
                {view.Input(view.Translate("As of"), Common.AsOf, published[^1].Day.ToString("uuuu-MM-dd", null))}
                """
            ),
            ("series", series)
        );
        var slider = Html.Of(
            $"""
            <label class="slider"><span>{view.Translate("Vintage")} <output>{Language.Brief(published[index])}</output></span>
            <input type="range" min="0" max="{published.Length - 1}" value="{index}" data-name="{view.Translate(
                "As of {0}",
                "…"
            )}"
              data-vintages="{JsonSerializer.Serialize(
                published.Select(moment => new[] { moment.ToString(), Language.Brief(moment) })
            )}"
              data-values="{Links.To(
                Links.Api + "get",
                [.. Of("get").Query, (Parameter.At.Name, ask.Position)]
            )}"></label>
            """
        );
        var first = charts.FirstAndLatest() is not var (releases, start)
            ? Html.None
            : releases.Render(
                view,
                Html.Of(
                    $"""
                    {view.Notes(
                        GetQuery.Run(
                            data,
                            new()
                            {
                                Series = [series.ToString()],
                                Release = "first",
                                From = start,
                            }
                        ).Notes.Except(vintages.Notes)
                    )}
                    {view.Downloads(null, Of("get", ("release", "first"), ("from", start)))}
                    """
                )
            );
        var triangle = charts.Triangle(published[index]) is var (chart, from, since)
            ? chart.Render(
                view,
                view.Downloads(null, Of("triangle", ("from", from), ("since", since), ("as_of", published[index])))
            )
            : Html.None;
        var changes = vintages.Only("published", "new", "revised", "withdrawn", "basis", "position");
        var cycles = Html.When(
            data.FrequencyOf(series) is Frequency.Monthly or Frequency.Quarterly,
            $" · {view.Link(view.Translate("Date its cycles"), "/cycles/turning-points", ("series", series))}"
        );
        string?[] facts =
        [
            series.ToString(),
            view.Translate(data.FrequencyOf(series)!.Value.Name()),
            view.Count(published.Length, "{0} vintage", "{0} vintages"),
            metadata[Metadata.Source],
            metadata[Metadata.Licence],
        ];
        return new(
            metadata[Metadata.Title] ?? series.Name,
            Html.Of($"{string.Join(" · ", facts.OfType<string>())}{cycles}"),
            Html.Of(
                $"""
                {form}{charts.Vintage(published[index]).Render(
                    view,
                    Html.Of(
                        $"{slider}{view.Notes(vintages.Notes)}{view.Downloads(null, Of("get", ("as_of", published[index])))}"
                    )
                )}
                {first}{triangle}
                {view.Card(
                    view.Translate("What each release changed"),
                    changes with
                    {
                        Rows = [.. changes.Rows.Reverse()],
                        Notes = [],
                    },
                    new("vintages", ("series", series))
                )}
                """
            )
        );
    }

    /// <summary>What a series' values are in after a transform.</summary>
    public static string Units(View view, Metadata metadata, string transform) =>
        transform switch
        {
            "" or "lin" or "1" => metadata[Metadata.Units] ?? view.Language.Label("lin"),
            _ when Transforms.Contains(transform) => view.Language.Label(transform),
            _ => view.Translate("Transform {0}", transform),
        };
}
