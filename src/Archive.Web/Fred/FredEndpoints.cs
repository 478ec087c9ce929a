using Archive.UseCases.Fred;
using Archive.Web.Http;

namespace Archive.Web.Fred;

/// <summary>The endpoints of FRED's API that are about series, so that its clients work on the archive.</summary>
internal static class FredEndpoints
{
    public const string Root = "/fred";

    private const int VintageDatesLimit = 10_000;
    private const int SearchLimit = 1000;

    private static readonly string[] SearchOrders =
    [
        "search_rank",
        "series_id",
        "title",
        "units",
        "frequency",
        "seasonal_adjustment",
        "realtime_start",
        "realtime_end",
        "last_updated",
        "observation_start",
        "observation_end",
        "popularity",
        "group_popularity",
    ];

    public static void MapFred(this IEndpointRouteBuilder site)
    {
        var fred = site.MapGroup(Root).WithParameters(Parameter.At).AddEndpointFilter(CheckFileType);
        fred.MapGet("series", SeriesAsync);
        fred.MapGet("series/observations", ObservationsEndpoint.ReplyAsync);
        fred.MapGet("series/vintagedates", VintageDatesAsync);
        fred.MapGet("series/search", SearchAsync);
    }

    private static ValueTask<object?> CheckFileType(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        call.Arguments.OfType<FredParameters>().Single().FileType.OneOf("xml", "json");
        return next(call);
    }

    private static async Task<Reply> SeriesAsync(
        [AsParameters] FredSeriesParameters query,
        [AsParameters] FredParameters shared,
        RequestContext request
    )
    {
        var series = await FredSeries.FindAsync(request.Ledger, query.SeriesId.Required, shared.Dataset.Text);
        var realTime = shared.ReadRealTime() ?? series.Today;
        series.RequireVintageBy(realTime.End);

        var document = new FredDocument("seriess", "series", FredFields.Of(realTime))
        {
            Rows = [FredFields.Of(series.Describe(realTime))],
        };
        return document.ToReply(request.Http);
    }

    private static async Task<Reply> VintageDatesAsync(
        [AsParameters] VintageDatesParameters query,
        [AsParameters] FredPagingParameters paging,
        [AsParameters] FredParameters shared,
        RequestContext request
    )
    {
        var realTime = shared.ReadRealTime() ?? RealTimePeriod.Always;
        var series = await FredSeries.FindAsync(request.Ledger, query.SeriesId.Required, shared.Dataset.Text);
        var days = series.VintageDays.Where(realTime.Contains).ToList();
        var page = paging.Apply(days, query.OrderBy.OneOf("vintage_date"), Math.Max(VintageDatesLimit, days.Count));

        FredField[] envelope = [.. FredFields.Of(realTime), .. page.Fields];
        var document = new FredDocument("vintage_dates", "vintage_date", envelope) { Days = page.Rows };
        return document.ToReply(request.Http);
    }

    private static async Task<Reply> SearchAsync(
        [AsParameters] FredSearchParameters query,
        [AsParameters] FredPagingParameters paging,
        [AsParameters] FredParameters shared,
        RequestContext request
    )
    {
        var isById = query.SearchType.OneOf("full_text", "series_id") == "series_id";
        var order = query.OrderBy.OneOf(SearchOrders);
        var filter = query.FilterVariable.OneOf("frequency", "units", "seasonal_adjustment");
        var search = new FredSearchRequest(
            query.SearchText.Required,
            isById,
            shared.Dataset.Text,
            shared.ReadRealTime()
        );

        var found = await SearchFredSeries.RunAsync(request.Ledger, search);
        var rows = found.Select(FredFields.Of);
        if (query.FilterValue.Text is { } wanted)
            rows = rows.Where(row => wanted.Equals(row.ValueOf(filter) as string, StringComparison.OrdinalIgnoreCase));

        var sortField = order == "series_id" ? "id" : order;
        var page = paging.Apply([.. rows.OrderBy(row => row.ValueOf(sortField))], order, SearchLimit);
        var realTime = search.RealTime ?? RealTimePeriod.Of(request.Session.Now.InUtc().Date);
        var document = new FredDocument("seriess", "series", [.. FredFields.Of(realTime), .. page.Fields])
        {
            Rows = page.Rows,
        };
        return document.ToReply(request.Http);
    }
}
