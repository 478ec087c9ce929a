using Archive.UseCases.Audit;
using Archive.UseCases.Data;
using Archive.UseCases.Operations;
using Archive.Web.Api;
using Archive.Web.Routing;
using Archive.Web.Views;

namespace Archive.Web.Pages;

/// <summary>The pages about the archive as a whole: its experiments, its ledger and workers, and its API.</summary>
internal static class ArchivePages
{
    public static Parameter Audit { get; } = new("audit", "Check the whole ledger.", Parameter.Flag);

    public static async Task<Page> ExperimentsAsync(RequestContext ask, View view)
    {
        var experiments = await BrowseArchive.ExperimentsAsync(ask.Session, ask.Position);
        return new(
            view.Translate("Experiments"),
            Html.Of($"{view.Translate("Forecasts made from each vintage, with nothing that was published later.")}"),
            experiments.Rows.Count > 0
                ? view.Card(view.Translate("All experiments"), experiments, null)
                : Html.Of(
                    $"""<section class="card"><h2>{view.Translate("There is none yet")}</h2><p>{view.Translate("Run one of these in a terminal, then reload the page.")}</p><pre>archive demo{'\n'}archive run FILE.toml</pre></section>"""
                )
        );
    }

    public static async Task<Page> LedgerAsync(RequestContext ask, View view)
    {
        var status = await ArchiveStatus.StatusAsync(ask.Session);
        var entries = await ask.EntriesAsync();
        var older = LedgerRoutes.OlderThan(entries) is not { } before
            ? Html.None
            : Html.Of(
                $"<p>{view.Link(view.Translate("Older entries"), "/ledger", (LedgerRoutes.UpTo.Name, before))}</p>"
            );
        var audit = !ask.Flag(Audit)
            ? view.Notes(["An audit checks every entry's hash and every projection."])
            : await view.PartAsync(async () =>
            {
                var verdict = await ask.RunLongAsync(session => AuditLedger.AuditAsync(session));
                var tables = verdict.Report.Tables;
                return Html.Of(
                    $"""
                    <p class="verdict {(verdict.Passed ? "identical" : "differs")}" role="status">{(
                        verdict.Passed ? view.Translate("The ledger is sound.") : view.Translate("The audit failed.")
                    )}</p>
                    {view.Facts(tables[0])}{tables.Skip(1).Select(table =>
                        view.Grid(view.TitleOf(table), table)
                    )}{view.Notes(tables[0].Notes)}
                    {view.Downloads(null, new("audit", ("forecasts", true)) { IsLive = true })}
                    """
                );
            });
        return new(
            view.Translate("Ledger"),
            Html.Of(
                $"{view.Translate("Every release and forecast, in the order recorded. Nothing is ever changed or removed.")}"
            ),
            Html.Of(
                $"""
                <section class="card"><h2>{view.Translate("Audit")}</h2>{view.Form(
                    "/ledger",
                    view.Translate("Audit now"),
                    Html.None,
                    (Audit.Name, true)
                )}{audit}
                <p class="downloads">{view.Translate("For an auditor:")} <a href="{Links.Api}checkpoint">{view.Translate(
                    "a signed checkpoint"
                )}</a> <a href="{Links.Api}key">{view.Translate("the public key")}</a></p></section>
                <section class="card"><h2>{view.Translate("Workers, at this moment")}</h2>{view.Facts(status.Tables[0])}
                {status.Tables.Skip(1).Where(table => table.Rows.Count > 0).Select(table =>
                    view.Grid(view.TitleOf(table), table)
                )}
                {view.Downloads(null, new("status", ("table", "experiments")) { IsLive = true })}</section>
                {view.Card(
                    view.Translate("Entries, newest first"),
                    entries,
                    new("ledger", (LedgerRoutes.UpTo.Name, ask.Whole(LedgerRoutes.UpTo))),
                    older
                )}
                """
            )
        );
    }

    public static Page Api(RequestContext ask, View view)
    {
        var root = $"{ask.Request.Scheme}://{ask.Request.Host}";
        var panel = $"{root}{Links.Api}get?dataset=demo&as_of=2023-09-30&wide=true&format=csv";
        var routes = ApiRoutes.Described.Select(route =>
            Html.Of(
                $"""
                <details><summary><code>{route.Method} {route.Path}</code> {route.Summary}</summary>
                <dl>{route.Parameters.Select(parameter =>
                    Html.Of($"<div><dt><code>{parameter.Name}</code></dt><dd>{parameter.Help}</dd></div>")
                )}</dl></details>
                """
            )
        );
        return new(
            "API",
            Html.Of($"{view.Translate("All that the pages show, for Python, R and any other client.")}"),
            Html.Of(
                $"""
                <section class="card"><h2>{view.Translate("A panel as of a day, in one line")}</h2>
                <pre>pandas.read_csv("{panel}")</pre><pre>read.csv("{panel}")</pre></section>
                <section class="card"><h2>{view.Translate(
                    "For FRED's clients"
                )}</h2><pre>fred.root_url = "{root}/fred"</pre></section>
                <section class="card"><h2>{view.Translate(
                    "Routes"
                )}</h2><div lang="en">{routes}</div><p class="downloads"><a href="{Links.Api}openapi.json">OpenAPI</a></p></section>
                """
            )
        );
    }
}
