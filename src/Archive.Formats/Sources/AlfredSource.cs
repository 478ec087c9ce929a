using System.Buffers;
using System.Globalization;
using System.Text.Json;
using Archive.Core;
using Archive.Formats.Tables;
using NodaTime;
using NodaTime.Text;

namespace Archive.Formats.Sources;

/// <summary>
/// Every vintage of a series from the FRED API. A request may span 2,000 vintages and clips each row to its window,
/// so windows start on vintage dates, and rows that a window's edge cut in two are joined again.
/// </summary>
internal sealed class AlfredSource : WebSource
{
    private const int VintagesInWindow = 1998;
    private const int DatesInPage = 10_000;
    private const int ObservationsInPage = 100_000;

    // The API's own words for "since ever" and "still current".
    private const string OpenStart = "1776-07-04";
    private const string OpenEnd = "9999-12-31";

    public override string Name => "alfred";

    public override string BaseUrl => "https://api.stlouisfed.org";

    public override string Root => "/fred";

    public override string CodeHelp => "A code is a FRED series id, such as GDPC1.";

    public override bool NeedsKey => true;

    public override string Notice =>
        "FRED's terms of use are reported to restrict storing its data in a database, and passing them on, "
        + "without the written consent of the Federal Reserve Bank of St. Louis; "
        + "some series also belong to third parties. "
        + "This product uses the FRED API and is not endorsed or certified by that Bank.";

    public override bool IsCode(string code) =>
        code.Length is > 0 and <= 50 && code.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        var query = $"series_id={code}&file_type=json";
        var (url, vintageDates) = await FetchPagesAsync(
            fetcher,
            $"series/vintagedates?{query}",
            "vintage_dates",
            DatesInPage
        );
        var starts = WindowStarts(vintageDates, url);

        var rows = new List<RealTimeRow>();
        for (var window = 0; window < starts.Length; window++)
        {
            var start = FormatDate(starts[window]);
            var end = window + 1 < starts.Length ? FormatDate(starts[window + 1].PlusDays(-1)) : OpenEnd;
            var path = $"series/observations?{query}&realtime_start={start}&realtime_end={end}";
            var pages = await FetchPagesAsync(fetcher, path, "observations", ObservationsInPage);
            url = pages.Url;
            rows.AddRange(pages.Items.Select(item => ParseRow(item, pages.Url)));
        }

        if (rows.Count == 0)
            throw NoValues(code, url);

        var document = WriteDocument(JoinCutRows(rows));
        var frequency = await FetchFrequencyAsync(fetcher, query);
        return
        [
            new Download(UpToFirstParameter(url), "alfred.json", document)
            {
                Series = code.ToUpperInvariant(),
                Frequency = frequency,
            },
        ];
    }

    private static LocalDate[] WindowStarts(List<JsonElement> vintageDates, string url)
    {
        var days = vintageDates.Select(date => ParseDate(date.ToString(), url)).Order().Distinct();
        return [.. days.Chunk(VintagesInWindow).Select(window => window[0])];
    }

    /// <summary>The items of a list that comes in pages, and the address of its last page.</summary>
    private static async Task<(string Url, List<JsonElement> Items)> FetchPagesAsync(
        Fetcher fetcher,
        string path,
        string member,
        int pageSize
    )
    {
        var items = new List<JsonElement>();
        while (true)
        {
            var offset = items.Count;
            var page = await fetcher.GetAsync($"{path}&limit={pageSize}&offset={offset}", HasList);
            var pageItems = page.Json.Member(member).Items();
            items.AddRange(pageItems);

            var hasCount = int.TryParse(
                page.Json.Text("count"),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var count
            );
            if (!hasCount || items.Count == count)
                return (page.Url, items);

            if (pageItems.Length == 0 || items.Count > count || page.Json.Text("offset") != $"{offset}")
                throw Fetcher.Failed(page.Url, $"announced {count} rows and sent {items.Count}");
        }

        bool HasList(SourceResponse reply) => reply.Json.Member(member).IsList();
    }

    /// <summary>
    /// Only the frequency is taken from the description: today's title and units need not be those of past vintages.
    /// </summary>
    private static async Task<Frequency?> FetchFrequencyAsync(Fetcher fetcher, string query)
    {
        var reply = await fetcher.GetAsync($"series?{query}", page => page.Json.Member("seriess").IsList(), IsNotFound);
        var description = reply.Json.Member("seriess").Items().FirstOrDefault();
        return SeriesSheet.FrequencyNamed(description.Text("frequency_short") ?? "");
    }

    private static List<RealTimeRow> JoinCutRows(List<RealTimeRow> rows)
    {
        var joined = new List<RealTimeRow>();
        foreach (var row in rows.OrderBy(row => row.Date).ThenBy(row => row.Start))
        {
            if (joined.Count > 0 && row.Continues(joined[^1]))
                joined[^1] = joined[^1] with { End = row.End };
            else
                joined.Add(row);
        }

        return joined;
    }

    /// <summary>What the service would send if one request could span every vintage.</summary>
    private static byte[] WriteDocument(List<RealTimeRow> rows)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        json.WriteString("realtime_start", OpenStart);
        json.WriteString("realtime_end", OpenEnd);
        json.WriteString("units", "lin");
        json.WriteNumber("output_type", 1);

        json.WriteStartArray("observations");
        foreach (var row in rows)
        {
            json.WriteStartObject();
            json.WriteString("realtime_start", FormatDate(row.Start));
            json.WriteString("realtime_end", FormatDate(row.End));
            json.WriteString("date", FormatDate(row.Date));
            json.WriteString("value", row.Value);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private static RealTimeRow ParseRow(JsonElement item, string url) =>
        new(
            ParseDate(item.Text("date"), url),
            ParseDate(item.Text("realtime_start"), url),
            ParseDate(item.Text("realtime_end"), url),
            item.Text("value")
        );

    private static LocalDate ParseDate(string? text, string url)
    {
        var parsed = LocalDatePattern.Iso.Parse(text ?? "");
        if (!parsed.Success)
            throw Fetcher.Failed(url, "sent a row whose dates cannot be read");

        return parsed.Value;
    }

    private static string FormatDate(LocalDate day) => LocalDatePattern.Iso.Format(day);

    /// <summary>The value of one date, and the first and last days on which it was the published one.</summary>
    private sealed record RealTimeRow(LocalDate Date, LocalDate Start, LocalDate End, string? Value)
    {
        public bool Continues(RealTimeRow earlier) =>
            earlier.Date == Date && earlier.Value == Value && Period.DaysBetween(earlier.End, Start) <= 1;
    }
}
