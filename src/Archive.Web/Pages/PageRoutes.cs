using Archive.Web.Api;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>Every page, and the scripts and styles that they load.</summary>
internal static class PageRoutes
{
    private const string HtmlType = "text/html; charset=utf-8";

    public static IReadOnlyList<Route> All { get; } =
    [
        Of("/", [Common.Text, Common.Dataset], DataPages.HomeAsync),
        Of("/series", [Common.OneSeries, Common.AsOf, Common.Transform], SeriesPage.MakeAsync),
        Of("/release", [Common.Position], DataPages.ReleaseAsync),
        Of("/experiments", [], ArchivePages.ExperimentsAsync),
        Of(
            "/experiment",
            [Common.Experiment, Common.Truth, Common.Benchmark, ExperimentPage.Target, Common.Model],
            async (ask, view) =>
                await new ExperimentPage(
                    view,
                    await ask.RecordsAsync(),
                    new(
                        ask.Text(Common.Truth),
                        ask.Text(Common.Benchmark),
                        ask.Text(ExperimentPage.Target),
                        ask.Text(Common.Model)
                    ),
                    ask.ExplainAsync
                ).MakeAsync()
        ),
        Of("/record", [Common.Id, RecordPage.Replay], RecordPage.MakeAsync),
        Of("/cycles", [], CyclePages.ListAsync),
        .. AnalysisRoutes.Kinds.Select(kind =>
            Of(CyclePages.PathOf(kind), AnalysisRoutes.ParametersOf(kind), (ask, view) =>
                CyclePages.AnalysisAsync(ask, view, kind)
            )
        ),
        Of("/ledger", [LedgerRoutes.UpTo, ArchivePages.Audit], ArchivePages.LedgerAsync) with
        {
            IsStable = false,
        },
        Of("/api", [], (ask, view) => Task.FromResult(ArchivePages.Api(ask, view))),
        .. PageLayout.Scripts.Select(name => Static(name, "text/javascript")),
        Static(PageLayout.Style, "text/css"),
    ];

    public static Reply Error(HttpRequest request, ApiError problem)
    {
        var view = View.Of(request, position: null);
        var refusal = problem.Refusal;
        var page = new Page(
            problem.Status == StatusCodes.Status404NotFound
                ? view.Translate("Not found")
                : view.Translate("This cannot be shown"),
            Html.None,
            Html.Of(
                $"""<div class="card"><p>{Html.When(refusal.Place is not null, $"{refusal.Place}: ")}{view.Language.TranslateSentence(refusal.Cause)}</p><p>{view.Language.TranslateSentence(refusal.Mend)}</p></div>"""
            )
        );
        return new(HtmlType, PageLayout.Render(view, page)) { Status = problem.Status };
    }

    private static Route Of(string path, Parameter[] parameters, Func<RequestContext, View, Task<Page>> make) =>
        new(path, "A page.", [.. parameters, Parameter.At, View.Lang], async ask =>
        {
            var view = View.Of(ask.Request, ask.Position);
            view = ask.Text(View.Lang) is { } code ? view with { Language = Language.Named(code) } : view;
            return new(HtmlType, PageLayout.Render(view, await make(ask, view)))
            {
                Variant = view.Language.Code,
                IsPassing = view.IsIncomplete,
            };
        }) { IsStable = true };

    private static Route Static(string name, string type) =>
        new($"/assets/{name}", "A script or a style.", [new("v", "Its version.")], _ =>
            Task.FromResult(
                new Reply($"{type}; charset=utf-8", Asset.Named(name).Bytes)
                {
                    Headers = [("Cache-Control", ResponseCache.ForGood)],
                }
            )
        )
        {
            Scope = null,
        };
}
