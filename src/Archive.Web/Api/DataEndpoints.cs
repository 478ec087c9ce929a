using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>Questions about series and their vintages.</summary>
internal static class DataEndpoints
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("datasets", DatasetsAsync).StableTables("List the datasets.");
        api.MapGet("series", SeriesAsync).StableTables("List or search the series.");
        api.MapGet("get", ValuesAsync).StableTables("Values as they were known at any moment.");
        api.MapGet("vintages", VintagesAsync)
            .StableTables("A series' vintages, with what each added, revised and withdrew.");
        api.MapGet("history", HistoryAsync).StableTables("One period's value each time that it changed.");
        api.MapGet("triangle", TriangleAsync).StableTables("Every vintage of one series.");
        api.MapGet("diff", DiffAsync).StableTables("The values that differ between two moments.");
        api.MapGet("revisions", RevisionsAsync).StableTables("The size, bias and nature of revisions.");
        api.MapGet("releases", ReleasesAsync).StableTables("The releases, newest first.");
        api.MapGet("release", ReleaseAsync).StableTables("What one release changed.");
    }

    private static async Task<Reply> DatasetsAsync(RequestContext request, TableOutput output) =>
        await output.ReplyAsync(await ListDatasets.RunAsync(request.Ledger));

    private static async Task<Reply> SeriesAsync(
        [AsParameters] SeriesParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var search = new SeriesRequest
        {
            Text = query.Text.Text,
            Dataset = query.Dataset.Text,
            AsOf = query.AsOf.Value,
        };
        return await output.ReplyAsync(await ListSeries.RunAsync(request.Ledger, search));
    }

    private static async Task<Reply> ValuesAsync(
        [AsParameters] GetParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var values = new GetRequest
        {
            Series = await NamesWithinLimitAsync(request, query, query.AsOf),
            Dataset = query.Dataset.Text,
            AsOf = query.AsOf.Value,
            Release = query.Release.Text,
            From = query.From.Value,
            To = query.To.Value,
            Shape = query.ToShape(),
            Wide = query.Wide.Value,
            Layout = query.Layout.Text,
        };
        return await output.ReplyAsync(await GetValues.RunAsync(request.Ledger, values));
    }

    private static async Task<Reply> VintagesAsync(
        [AsParameters] VintagesParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var series = new VintagesRequest(query.Series.Required)
        {
            Dataset = query.Dataset.Text,
            AsOf = query.AsOf.Value,
        };
        var vintages = await ListVintages.RunAsync(request.Ledger, series);
        return await output.ReplyAsync(vintages.ToTable());
    }

    private static async Task<Reply> HistoryAsync(
        [AsParameters] HistoryParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var history = new HistoryRequest(query.Series.Required, query.Period.Required)
        {
            Dataset = query.Dataset.Text,
            AsOf = query.AsOf.Value,
            Shape = query.ToShape(),
        };
        return await output.ReplyAsync(await GetHistory.RunAsync(request.Ledger, history));
    }

    private static async Task<Reply> TriangleAsync(
        [AsParameters] TriangleParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var triangle = new TriangleRequest(query.Series.Required)
        {
            Dataset = query.Dataset.Text,
            Since = query.Since.Parse(TriangleRequest.ParseSince),
            AsOf = query.AsOf.Value,
            From = query.From.Value,
            To = query.To.Value,
            Shape = query.ToShape(),
            Layout = query.Layout.Text,
        };
        request.Limits.CheckCells(
            await EstimateCells.OfTriangleAsync(request.Ledger, triangle),
            "Ask for fewer vintages with 'since' and 'as_of', or fewer periods with 'from' and 'to'."
        );
        return await output.ReplyAsync(await GetTriangle.RunAsync(request.Ledger, triangle));
    }

    private static async Task<Reply> DiffAsync(
        [AsParameters] DiffParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var comparison = new DiffRequest(query.Before.Required, query.After.Required)
        {
            Series = await NamesWithinLimitAsync(request, query, asOf: null),
            Dataset = query.Dataset.Text,
            From = query.From.Value,
            To = query.To.Value,
            Shape = query.ToShape(),
        };
        var diff = await CompareVintages.RunAsync(request.Ledger, comparison);
        return await output.ReplyAsync(diff.ToTable());
    }

    private static async Task<Reply> RevisionsAsync(
        [AsParameters] RevisionsParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var revisions = new RevisionsRequest
        {
            Series = await NamesWithinLimitAsync(request, query, query.AsOf),
            Dataset = query.Dataset.Text,
            AsOf = query.AsOf.Value,
            Release = query.Release.Text,
            Final = query.Final.Text,
            From = query.From.Value,
            To = query.To.Value,
            Shape = query.ToShape(),
            WithinPercent = query.Within.Count,
            Lags = query.Lags.Count,
        };
        var report = await request.RunLongAsync(ledger => MeasureRevisions.RunAsync(ledger, revisions));
        return await output.ReplyAsync(report);
    }

    private static async Task<Reply> ReleasesAsync(
        [AsParameters] ReleasesParameters query,
        RequestContext request,
        TableOutput output
    ) => await output.ReplyAsync(await ListReleases.RunAsync(request.Ledger, query.Dataset.Text));

    private static async Task<Reply> ReleaseAsync(
        [AsParameters] ReleaseParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var release = await ShowRelease.RunAsync(request.Ledger, query.Position.Required);
        return await output.ReplyAsync(release.ToReport());
    }

    /// <summary>The names asked for, refused before any table is built if their values alone are too many.</summary>
    private static async Task<IReadOnlyList<string>> NamesWithinLimitAsync(
        RequestContext request,
        IPanelParameters query,
        MomentValue? asOf
    )
    {
        var ledger = request.Ledger;
        var names = await FindSeries.SplitNamesAsync(ledger, query.Series.Values, query.Dataset.Text);
        var series = await FindSeries.MatchAsync(ledger, names, query.Dataset.Text);
        if (series.Count > 1)
        {
            var cells = await EstimateCells.OfSeriesAsync(
                ledger,
                series,
                asOf?.Value,
                query.From.Value,
                query.To.Value
            );
            request.Limits.CheckCells(cells, "Ask for fewer series, or fewer periods with 'from' and 'to'.");
        }

        return names;
    }
}
