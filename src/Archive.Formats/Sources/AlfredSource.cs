using System.Globalization;
using System.Net;
using System.Text.Json;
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
    private const string Open = "9999-12-31";

    public override string Name => "alfred";

    public override string BaseUrl => "https://api.stlouisfed.org";

    public override string Root => "/fred";

    public override string CodeHelp => "A code is a FRED series id, such as GDPC1.";

    public override bool NeedsKey => true;

    public override string Notice =>
        "FRED's terms of use are reported to restrict storing its data in a database, and passing them on, without the written consent of the Federal Reserve Bank of St. Louis; "
        + "some series also belong to third parties. This product uses the FRED API and is not endorsed or certified by that Bank.";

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
        var (url, listed) = await PagesAsync(fetcher, $"series/vintagedates?{query}", "vintage_dates", 10_000);
        LocalDate[] starts =
        [
            .. listed
                .Select(date => Date(date.ToString(), url))
                .Order()
                .Distinct()
                .Chunk(VintagesInWindow)
                .Select(window => window[0]),
        ];
        var rows = new List<Row>();
        for (var window = 0; window < starts.Length; window++)
        {
            var end = window + 1 < starts.Length ? Text(starts[window + 1].PlusDays(-1)) : Open;
            (url, var items) = await PagesAsync(
                fetcher,
                $"series/observations?{query}&realtime_start={Text(starts[window])}&realtime_end={end}",
                "observations",
                100_000
            );
            rows.AddRange(
                items.Select(item => new Row(
                    Date(item.Text("date"), url),
                    Date(item.Text("realtime_start"), url),
                    Date(item.Text("realtime_end"), url),
                    item.Text("value")
                ))
            );
        }
        if (rows.Count == 0)
            throw NoValues(code, url);
        var observations = Join(rows)
            .Select(row => new
            {
                realtime_start = Text(row.Start),
                realtime_end = Text(row.End),
                date = Text(row.Date),
                value = row.Value,
            });
        var document = JsonSerializer.SerializeToUtf8Bytes(
            new
            {
                realtime_start = "1776-07-04",
                realtime_end = Open,
                units = "lin",
                output_type = 1,
                observations,
            }
        );

        // Only the frequency is taken from the description: today's title and units need not be those of past vintages.
        var described = await fetcher.GetAsync(
            $"series?{query}",
            reply => reply.Json.Member("seriess").IsList(),
            reply => reply.Status == HttpStatusCode.NotFound
        );
        var frequency = SeriesSheet.FrequencyNamed(
            described.Json.Member("seriess").Items().FirstOrDefault().Text("frequency_short") ?? ""
        );
        return
        [
            new(url[..url.IndexOf('&', StringComparison.Ordinal)], "alfred.json", document)
            {
                Series = code.ToUpperInvariant(),
                Frequency = frequency,
            },
        ];
    }

    private static async Task<(string Url, List<JsonElement> Items)> PagesAsync(
        Fetcher fetcher,
        string path,
        string member,
        int limit
    )
    {
        var items = new List<JsonElement>();
        while (true)
        {
            var page = await fetcher.GetAsync($"{path}&limit={limit}&offset={items.Count}", reply =>
                reply.Json.Member(member).IsList()
            );
            var offset = items.Count;
            var more = page.Json.Member(member).Items();
            items.AddRange(more);
            if (
                !int.TryParse(page.Json.Text("count"), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                || items.Count == count
            )
                return (page.Url, items);
            if (more.Length == 0 || items.Count > count || page.Json.Text("offset") != $"{offset}")
                throw Fetcher.Failed(page.Url, $"announced {count} rows and sent {items.Count}");
        }
    }

    private static List<Row> Join(List<Row> rows)
    {
        var joined = new List<Row>();
        foreach (var row in rows.OrderBy(row => row.Date).ThenBy(row => row.Start))
        {
            if (
                joined is [.., var last]
                && last.Date == row.Date
                && last.Value == row.Value
                && Period.DaysBetween(last.End, row.Start) <= 1
            )
                joined[^1] = last with { End = row.End };
            else
                joined.Add(row);
        }
        return joined;
    }

    private static LocalDate Date(string? text, string url) =>
        LocalDatePattern.Iso.Parse(text ?? "") is { Success: true } date
            ? date.Value
            : throw Fetcher.Failed(url, "sent a row whose dates cannot be read");

    private static string Text(LocalDate day) => LocalDatePattern.Iso.Format(day);

    private sealed record Row(LocalDate Date, LocalDate Start, LocalDate End, string? Value);
}
