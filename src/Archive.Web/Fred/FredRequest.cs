using System.Globalization;
using Archive.Core;
using Archive.Queries;
using Archive.Web.Routing;
using NodaTime;

namespace Archive.Web.Fred;

/// <summary>A real-time period. Both days belong to it.</summary>
internal readonly record struct Window(LocalDate Start, LocalDate End)
{
    public static Window Always { get; } = new(new(1776, 7, 4), LocalDate.MaxIsoValue);

    public (string Name, object Value)[] Fields => [("realtime_start", Start), ("realtime_end", End)];

    public bool Holds(LocalDate day) => Start <= day && day <= End;
}

/// <summary>Reads the parameters that FRED's endpoints share.</summary>
internal static class FredRequest
{
    public static Parameter SeriesId { get; } =
        new Parameter("series_id", "Name a series, as NAME or dataset/NAME.").Required;

    public static Parameter Dataset { get; } = new("dataset", "Look for series in this dataset.");

    public static Parameter Start { get; } = new("realtime_start", "The first day of the real-time period.");

    public static Parameter End { get; } = new("realtime_end", "The last day of the real-time period.");

    public static Parameter FileType { get; } = new("file_type", "xml or json.");

    public static Parameter Limit { get; } = new("limit", "The most rows to give.", Parameter.Whole);

    public static Parameter Offset { get; } = new("offset", "The number of rows to pass over.", Parameter.Whole);

    public static Parameter SortOrder { get; } = new("sort_order", "asc or desc.");

    public static Parameter[] Shared { get; } =
    [new("api_key", "A token, where reading needs one."), FileType, Start, End, Dataset, Parameter.At];

    public static Parameter[] Paging { get; } = [Limit, Offset, SortOrder];

    public static LocalDate? Day(this RequestContext ask, Parameter parameter) => ask.Read(parameter, ParseDay);

    public static LocalDate ParseDay(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? LocalDate.FromDateOnly(day)
            : throw new RefusalException("time.unreadable", $"'{text}' is not a date.", "Write it as YYYY-MM-DD.");

    /// <summary>Null when neither bound is given. One alone leaves the other end open.</summary>
    public static Window? RealTime(this RequestContext ask)
    {
        var start = ask.Day(Start);
        var end = ask.Day(End);
        var window = new Window(start ?? Window.Always.Start, end ?? Window.Always.End);
        return start is null && end is null ? null
            : window.Start <= window.End ? window
            : throw new RefusalException(
                "time.range",
                "The real-time period starts after its end.",
                "Swap realtime_start and realtime_end."
            );
    }

    public static Window Today(this RequestContext ask, DateTimeZone zone)
    {
        var today = ask.Session.Ledger.Now.InZone(zone).Date;
        return new(today, today);
    }

    /// <summary>As the archive's own routes find a series, except that letter case counts only where it tells two apart.</summary>
    public static SeriesId Series(this RequestContext ask, InformationSet data)
    {
        var id = ask.Text(SeriesId)!;
        var dataset = ask.Text(Dataset);
        SeriesId[] alike =
            data.Match(id, dataset).Count > 0
                ? []
                :
                [
                    .. data.Series(dataset)
                        .Where(series =>
                            id.Equals(series.Name, StringComparison.OrdinalIgnoreCase)
                            || id.Equals(series.ToString(), StringComparison.OrdinalIgnoreCase)
                        ),
                ];
        return alike switch
        {
            [] => SeriesSelection.One(data, id, dataset),
            [var only] => only,
            _ => throw SeriesNames.Ambiguous(id, alike),
        };
    }

    /// <summary>One page of rows that are given in rising order, and the envelope's fields that describe it.</summary>
    /// <param name="defaultLimit">The limit where the request sets none.</param>
    public static (IReadOnlyList<T> Rows, (string, object)[] Fields) Page<T>(
        this RequestContext ask,
        IReadOnlyList<T> rows,
        string orderBy,
        int defaultLimit
    )
    {
        var order = ask.Choice(SortOrder, "asc", "desc");
        var offset = ask.Count(Offset) ?? 0;
        var limit = ask.Count(Limit) ?? defaultLimit;
        if (limit == 0)
            throw new RefusalException(
                "parameter.invalid",
                "A page of no rows was asked for.",
                "Give 1 or more.",
                Limit.Name
            );
        return (
            [.. (order == "desc" ? rows.Reverse() : rows).Skip(offset).Take(limit)],
            [("order_by", orderBy), ("sort_order", order), ("count", rows.Count), ("offset", offset), ("limit", limit)]
        );
    }
}
