using System.Globalization;
using Archive.Core;
using Archive.UseCases.Fred;
using Archive.Web.Api;
using Archive.Web.Http;
using NodaTime;

namespace Archive.Web.Fred;

internal sealed class DayValue : QueryValue<DayValue>
{
    public LocalDate? Value => Parse(ParseDay);

    public static LocalDate ParseDay(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? LocalDate.FromDateOnly(day)
            : throw new RefusalException("time.unreadable", $"'{text}' is not a date.", "Write it as YYYY-MM-DD.");
}

/// <summary>What all of FRED's routes take.</summary>
internal sealed record FredParameters(
    [property: Query("api_key", "A token, where reading needs one.")] TextValue ApiKey,
    [property: Query("file_type", "xml or json.")] TextValue FileType,
    [property: Query("realtime_start", "The first day of the real-time period.")] DayValue RealtimeStart,
    [property: Query("realtime_end", "The last day of the real-time period.")] DayValue RealtimeEnd,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset
)
{
    public const string SeriesIdHelp = "Name a series, as NAME or dataset/NAME.";
    public const string OrderByHelp = "The attribute to order by.";

    /// <summary>Null when neither bound is given. One alone leaves the other end open.</summary>
    public RealTimePeriod? ReadRealTime()
    {
        var start = RealtimeStart.Value;
        var end = RealtimeEnd.Value;
        if (start is null && end is null)
            return null;

        var period = new RealTimePeriod(start ?? RealTimePeriod.Always.Start, end ?? RealTimePeriod.Always.End);
        if (period.Start > period.End)
            throw new RefusalException(
                "time.range",
                "The real-time period starts after its end.",
                "Swap realtime_start and realtime_end."
            );

        return period;
    }
}

/// <summary>Some of a list's rows, and the envelope's fields that say which.</summary>
internal sealed record FredPage<T>(IReadOnlyList<T> Rows, FredField[] Fields);

internal sealed record FredPagingParameters(
    [property: Query("limit", "The most rows to give.")] WholeValue Limit,
    [property: Query("offset", "The number of rows to pass over.")] WholeValue Offset,
    [property: Query("sort_order", "asc or desc.")] TextValue SortOrder
)
{
    /// <param name="rows">In rising order.</param>
    public FredPage<T> Apply<T>(IReadOnlyList<T> rows, string orderBy, int defaultLimit)
    {
        var order = SortOrder.OneOf("asc", "desc");
        var offset = Offset.Count ?? 0;
        var limit = Limit.Count ?? defaultLimit;
        if (limit == 0)
            throw new RefusalException(
                "parameter.invalid",
                "A page of no rows was asked for.",
                "Give 1 or more.",
                Limit.Name
            );

        var sorted = order == "desc" ? rows.Reverse() : rows;
        FredField[] fields =
        [
            new("order_by", orderBy),
            new("sort_order", order),
            new("count", rows.Count),
            new("offset", offset),
            new("limit", limit),
        ];
        return new([.. sorted.Skip(offset).Take(limit)], fields);
    }
}

internal sealed record FredSeriesParameters(
    [property: Query("series_id", FredParameters.SeriesIdHelp, IsRequired = true)] TextValue SeriesId
);

internal sealed record VintageDatesParameters(
    [property: Query("series_id", FredParameters.SeriesIdHelp, IsRequired = true)] TextValue SeriesId,
    [property: Query("order_by", FredParameters.OrderByHelp)] TextValue OrderBy
);

internal sealed record FredSearchParameters(
    [property: Query("search_text", "Give the words to find.", IsRequired = true)] TextValue SearchText,
    [property: Query("search_type", "full_text or series_id.")] TextValue SearchType,
    [property: Query("order_by", FredParameters.OrderByHelp)] TextValue OrderBy,
    [property: Query("filter_variable", "frequency, units or seasonal_adjustment.")] TextValue FilterVariable,
    [property: Query("filter_value", "The value that the attribute must have.")] TextValue FilterValue
);

internal sealed record ObservationsParameters(
    [property: Query("series_id", FredParameters.SeriesIdHelp, IsRequired = true)] TextValue SeriesId,
    [property: Query("observation_start", "The first day of the observations wanted.")] DayValue ObservationStart,
    [property: Query("observation_end", "Their last day.")] DayValue ObservationEnd,
    [property: Query("vintage_dates", "Days separated by commas, in place of a real-time period.")]
        TextValue VintageDates,
    [property: Query(
        "output_type",
        "1 by real-time period, 2 by vintage, 3 by vintage with changes only, 4 initial releases."
    )]
        TextValue OutputType,
    [property: Query("units", "One of FRED's unit codes.")] TextValue Units,
    [property: Query("frequency", "A lower frequency to aggregate to.")] TextValue Frequency,
    [property: Query("aggregation_method", "avg, sum or eop.")] TextValue AggregationMethod,
    [property: Query("order_by", "observation_date.")] TextValue OrderBy
);
