using Archive.Core;
using Archive.UseCases.Analyses;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Operations;
using Archive.UseCases.Pages;
using Archive.UseCases.Vintages;
using Archive.Web.Api;
using Archive.Web.Components;
using Archive.Web.Http;
using Archive.Web.Localization;
using Microsoft.AspNetCore.Mvc;

namespace Archive.Web.Pages;

/// <summary>Every page, and the scripts and styles that they load. A handler loads all that its page shows.</summary>
internal static class PageEndpoints
{
    private const int MaxSuggestedSeries = 2000;

    public static void MapPages(this IEndpointRouteBuilder site)
    {
        var pages = site.MapGroup("");
        pages.MapGet("/", HomeAsync).StablePage();
        pages.MapGet("/series", SeriesAsync).StablePage();
        pages.MapGet("/release", ReleaseAsync).StablePage();
        pages.MapGet("/experiments", ExperimentsAsync).StablePage();
        pages.MapGet("/experiment", ExperimentAsync).StablePage();
        pages.MapGet("/record", RecordAsync).StablePage();
        pages.MapGet("/cycles", CyclesAsync).StablePage();
        foreach (var analysis in DescribeAnalyses.All)
        {
            pages
                .MapGet(PathOf(analysis), AnalysisAsync)
                .WithMetadata(analysis)
                .WithParameters([AnalysisQuery.Series, .. AnalysisQuery.OptionsOf(analysis)])
                .StablePage();
        }

        pages.MapGet("/ledger", LedgerAsync).WithParameters(Parameter.At, PageContext.Lang);
        pages.MapGet("/api", ApiAsync).StablePage();

        foreach (var script in Asset.Scripts)
            MapAsset(pages, script, "text/javascript");

        MapAsset(pages, Asset.Style, "text/css");
    }

    public static string PathOf(AnalysisDescription analysis) => $"/cycles/{analysis.Kind}";

    private static void StablePage(this RouteHandlerBuilder endpoint) =>
        endpoint.Stable().WithParameters(PageContext.Lang);

    private static void MapAsset(IEndpointRouteBuilder pages, string name, string mediaType) =>
        pages
            .MapGet($"/assets/{name}", () => AssetReply(name, mediaType))
            .WithParameters(new Parameter("v", "Its version."))
            .AllowWithoutToken();

    private static Reply AssetReply(string name, string mediaType) =>
        new($"{mediaType}; charset=utf-8", Asset.Named(name).Bytes)
        {
            Headers = [("Cache-Control", ResponseCache.Immutable)],
        };

    private static async Task<Reply> HomeAsync(
        [AsParameters] HomeParameters query,
        RequestContext request,
        PageContext page
    )
    {
        var home = await ShowHome.RunAsync(request.Ledger, query.Text.Text, query.Dataset.Text);
        return home is null ? await page.ReplyAsync<EmptyArchivePage>() : await page.ReplyAsync<HomePage>(home);
    }

    private static async Task<Reply> SeriesAsync(
        [AsParameters] SeriesPageParameters query,
        RequestContext request,
        PageContext page
    )
    {
        var transform = query.Transform.Text ?? UnitNames.AsPublished;
        var series = await ShowSeries.RunAsync(request.Ledger, query.Series.Required, query.AsOf.Value, transform);
        return await page.ReplyAsync<SeriesPage>(series);
    }

    private static async Task<Reply> ReleaseAsync(
        [AsParameters] ReleaseParameters query,
        RequestContext request,
        PageContext page
    ) => await page.ReplyAsync<ReleasePage>(await ShowRelease.RunAsync(request.Ledger, query.Position.Required));

    private static async Task<Reply> ExperimentsAsync(RequestContext request, PageContext page) =>
        await page.ReplyAsync<ExperimentsPage>(await ListExperiments.RunAsync(request.Ledger));

    private static async Task<Reply> ExperimentAsync(
        [AsParameters] ExperimentParameters query,
        RequestContext request,
        PageContext page
    )
    {
        var choice = new ExperimentChoice(query.Truth.Text, query.Benchmark.Text, query.Target.Text, query.Model.Text);
        var experiment = await ExperimentOverview.LoadAsync(request.Ledger, query.Experiment.Required, choice);
        var model = await ExperimentPageModel.LoadAsync(experiment, ExplainAsync);
        return await page.ReplyAsync<ExperimentPage>(model, isTransient: model.HasRefusedPart);

        Task<Report> ExplainAsync(string id) => request.RunLongAsync(ledger => ExplainRecord.RunAsync(ledger, id));
    }

    private static async Task<Reply> RecordAsync(
        [AsParameters] RecordParameters query,
        RequestContext request,
        PageContext page
    )
    {
        var record = await RecordOverview.LoadAsync(request.Ledger, query.Id.Required);
        var explanation = record.IsSubmitted
            ? null
            : await PagePart.TryAsync(() => request.RunLongAsync(record.ExplainAsync));
        var replay = query.Replay.Value ? await PagePart.TryAsync(ReplayAsync) : null;

        // A replay that came from the cache would prove nothing.
        var isTransient = replay is not null || explanation is { IsRefused: true };
        return await page.ReplyAsync<RecordPage>(new RecordPageModel(record, explanation, replay), isTransient);

        async Task<ReplayedRecord> ReplayAsync()
        {
            var result = await request.RunLongAsync(ledger => ReplayRecords.RunAsync(ledger.Session, record.Id));
            return result.Records[0];
        }
    }

    private static async Task<Reply> CyclesAsync(RequestContext request, PageContext page) =>
        await page.ReplyAsync<CyclesPage>(await ListExperiments.RunAsync(request.Ledger));

    private static async Task<Reply> AnalysisAsync(AnalysisQuery query, RequestContext request, PageContext page)
    {
        var isRealTime = query.IsRealTime;
        var names = await ShowHome.SeriesNamesAsync(request.Ledger, MaxSuggestedSeries);
        var hasSeries = query.TextsOf(AnalysisQuery.Series).Count > 0;
        var result = hasSeries ? await PagePart.TryAsync(AnalyzeAsync) : null;
        var model = new AnalysisPageModel(query, isRealTime, names, result);
        return await page.ReplyAsync<AnalysisPage>(model, isTransient: result is { IsRefused: true });

        async Task<Report> AnalyzeAsync()
        {
            var plan = await query.PlanAsync();
            var charted = await request.RunLongAsync(ledger =>
                RunAnalysis.ForChartsAsync(ledger, plan, query.Vintages)
            );
            return charted.Report;
        }
    }

    private static async Task<Reply> LedgerAsync(
        [AsParameters] LedgerPageParameters query,
        RequestContext request,
        PageContext page
    )
    {
        var status = await ShowStatus.RunAsync(request.Session);
        var entries = await ListEntries.RunAsync(request.Ledger, query.UpTo.Value);
        var audit = query.Audit.Value ? await PagePart.TryAsync(AuditAsync) : null;
        return await page.ReplyAsync<LedgerPage>(new LedgerPageModel(status, entries, query.UpTo.Value, audit));

        Task<CheckResult> AuditAsync() => request.RunLongAsync(ledger => AuditLedger.AuditAsync(ledger.Session));
    }

    private static Task<Reply> ApiAsync(
        HttpRequest request,
        [FromServices] EndpointDirectory endpoints,
        PageContext page
    ) => page.ReplyAsync<ApiPage>(new ApiPageModel($"{request.Scheme}://{request.Host}", endpoints.Described()));
}
