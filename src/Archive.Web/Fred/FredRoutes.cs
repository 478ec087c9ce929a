using System.Globalization;
using Archive.Core;
using Archive.Queries;
using Archive.Web.Routing;
using NodaTime;

namespace Archive.Web.Fred;

/// <summary>The endpoints of FRED's API that are about series, so that its clients work on the archive.</summary>
internal static class FredRoutes
{
    private const int VintageDatesLimit = 10_000;
    private const int SearchLimit = 1000;

    private static readonly string[] ShortFrequencies = ["D", "W", "M", "Q", "SA", "A"];
    private static readonly Parameter SearchText = new Parameter("search_text", "Give the words to find.").Required;
    private static readonly Parameter SearchType = new("search_type", "full_text or series_id.");
    private static readonly Parameter OrderBy = new("order_by", "The attribute to order by.");
    private static readonly Parameter FilterVariable = new(
        "filter_variable",
        "frequency, units or seasonal_adjustment."
    );
    private static readonly Parameter FilterValue = new("filter_value", "The value that the attribute must have.");

    public static IReadOnlyList<Route> All { get; } =
    [
        Of("series", "Describe a series.", [FredRequest.SeriesId], Series),
        Of(
            "series/observations",
            "A series' values in any real-time period.",
            FredObservations.Parameters,
            (ask, data) => new FredObservations(ask, data).Answer()
        ),
        Of(
            "series/vintagedates",
            "The days on which a series changed.",
            [FredRequest.SeriesId, OrderBy, .. FredRequest.Paging],
            VintageDates
        ),
        Of(
            "series/search",
            "Search the series.",
            [SearchText, SearchType, OrderBy, FilterVariable, FilterValue, .. FredRequest.Paging],
            Search
        ),
    ];

    private static Route Of(
        string name,
        string summary,
        Parameter[] parameters,
        Func<RequestContext, InformationSet, FredDocument> answer
    ) => new($"/fred/{name}", summary, [.. parameters, .. FredRequest.Shared], async ask =>
        {
            ask.Choice(FredRequest.FileType, "xml", "json");
            return answer(ask, await ask.DataAsync()).ToReply(ask.Request);
        });

    private static FredDocument Series(RequestContext ask, InformationSet data)
    {
        var series = ask.Series(data);
        var window = ask.RealTime() ?? ask.Today(data.ZoneOf(series.Dataset));
        data.KnownOrRefuse(Moment.EndOf(window.End), series);
        return new("seriess", "series", window.Fields, [Describe(data, series, window)]);
    }

    private static FredDocument VintageDates(RequestContext ask, InformationSet data)
    {
        var window = ask.RealTime() ?? Window.Always;
        LocalDate[] days = [.. new DailyVintages(data, ask.Series(data)).Days.Where(window.Holds)];
        var (page, paging) = ask.Page(
            days,
            ask.Choice(OrderBy, "vintage_date"),
            Math.Max(VintageDatesLimit, days.Length)
        );
        return new("vintage_dates", "vintage_date", [.. window.Fields, .. paging], page.Cast<object>());
    }

    private static FredDocument Search(RequestContext ask, InformationSet data)
    {
        var text = ask.Text(SearchText)!;
        var isById = ask.Choice(SearchType, "full_text", "series_id") == "series_id";
        var order = ask.Choice(
            OrderBy,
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
            "group_popularity"
        );
        var filter = ask.Choice(FilterVariable, "frequency", "units", "seasonal_adjustment");
        var asked = ask.RealTime();
        var found = SeriesQuery
            .Run(
                data,
                new()
                {
                    Text = text,
                    Dataset = ask.Text(FredRequest.Dataset),
                    AsOf = asked is { } given ? Moment.EndOf(given.End) : null,
                }
            )
            .Rows.Select(row => (SeriesId)row[0]!)
            .Where(series =>
                !isById || SeriesNames.IsPattern(text) || series.Name.Contains(text, StringComparison.OrdinalIgnoreCase)
            )
            .OrderBy(series => !series.Name.Equals(text, StringComparison.OrdinalIgnoreCase))
            .Select(series => Describe(data, series, asked ?? ask.Today(data.ZoneOf(series.Dataset))))
            .Where(fields =>
                ask.Text(FilterValue) is not { } wanted
                || wanted.Equals(Field(fields, filter) as string, StringComparison.OrdinalIgnoreCase)
            )
            .OrderBy(fields => Field(fields, order == "series_id" ? "id" : order));
        var (page, paging) = ask.Page([.. found], order, SearchLimit);
        return new("seriess", "series", [.. (asked ?? ask.Today(DateTimeZone.Utc)).Fields, .. paging], page);
    }

    private static object? Field((string Name, object Value)[] fields, string name) =>
        Array.Find(fields, field => field.Name == name).Value;

    /// <summary>The series as it stood at the window's end. Attributes that the archive does not have are empty.</summary>
    private static (string Name, object Value)[] Describe(InformationSet data, SeriesId series, Window window)
    {
        var known = data.AsOf(Moment.EndOf(window.End), series.Dataset);
        var metadata = known.MetadataOf(series);
        var frequency = known.FrequencyOf(series)!.Value;
        var updated = known.Releases(series).Last().Published;
        TimePeriod[] periods =
        [
            .. known
                .AsOf(updated)
                .Find(series)!
                .Rows()
                .Where(row => !double.IsNaN(row.Value))
                .Select(row => row.Period),
        ];
        var units = metadata[Metadata.Units] ?? "";
        var adjustment = metadata["seasonal_adjustment"] ?? "";
        return
        [
            ("id", data.Match(series.Name).Count == 1 ? series.Name : series.ToString()),
            .. window.Fields,
            ("title", metadata[Metadata.Title] ?? series.Name),
            ("observation_start", periods is [var first, ..] ? first.FirstDay : Window.Always.Start),
            ("observation_end", periods is [.., var last] ? last.FirstDay : Window.Always.Start),
            ("frequency", frequency.ToString()),
            ("frequency_short", ShortFrequencies[(int)frequency]),
            ("units", units),
            ("units_short", units),
            ("seasonal_adjustment", adjustment),
            ("seasonal_adjustment_short", adjustment),
            ("last_updated", updated.ToString("yyyy-MM-dd HH:mm:ss'+00'", CultureInfo.InvariantCulture)),
            ("popularity", 0),
            (
                "notes",
                string.Join(
                    ' ',
                    new[] { metadata["notes"], metadata[Metadata.Source], metadata[Metadata.Licence] }.OfType<string>()
                )
            ),
        ];
    }
}
