using System.Globalization;
using System.Net;
using System.Text.Json;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>The time series system of the Banco Central do Brasil. It serves a daily series only ten years at a time.</summary>
internal sealed class SgsSource : WebSource
{
    private const int WindowYears = 10;
    private static readonly LocalDate Earliest = new(1950, 1, 1);

    public override string Name => "sgs";

    public override string BaseUrl => "https://api.bcb.gov.br";

    public override string Root => "/dados/serie";

    public override string CodeHelp => "A code is the series' number, such as 433 or ipca=433.";

    public override bool TakesFrom => true;

    public override bool IsCode(string code) => code.Length is > 0 and < 10 && code.All(char.IsAsciiDigit);

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        var path = $"bcdata.sgs.{code}/dados?formato=json";
        if (request.From is null)
        {
            var whole = await fetcher.GetAsync(path, IsList, reply =>
                reply.Status == HttpStatusCode.NotAcceptable || IsEmpty(reply)
            );
            if (whole.Status != HttpStatusCode.NotAcceptable)
                return whole.Json.Items().Length > 0
                    ? [new(whole.Url, "sgs.json", whole.Bytes) { Series = code }]
                    : throw NoValues(code, whole.Url);
        }

        // Some series, such as the Selic target, are dated ahead.
        var windows = new List<SourceResponse>();
        var last = today.PlusYears(1);
        for (
            var start = request.From ?? Earliest;
            windows.Count == 0 || start <= last;
            start = start.PlusYears(WindowYears)
        )
        {
            var end = LocalDate.Max(start, LocalDate.Min(last, start.PlusYears(WindowYears).PlusDays(-1)));
            windows.Add(
                await fetcher.GetAsync($"{path}&dataInicial={Day(start)}&dataFinal={Day(end)}", IsList, IsEmpty)
            );
        }
        var url = windows[0].Url[..windows[0].Url.IndexOf('&', StringComparison.Ordinal)];
        var first = windows.FindIndex(HasRows);
        var final = windows.FindLastIndex(HasRows);
        if (first < 0)
            throw NoValues(code, url);
        if (windows[first..final].Find(window => !HasRows(window)) is { } hole)
            throw Fetcher.Failed(hole.Url, "gave no values, though the years before and after have some");
        var rows = windows
            .SelectMany(window => window.Json.Items())
            .DistinctBy(row => (row.Text("data"), row.Text("valor")));
        return [new(url, "sgs.json", Document(rows)) { Series = code, IsPartial = request.From is not null }];
    }

    private static bool IsList(SourceResponse reply) =>
        IsEmpty(reply)
        || (reply.Json.IsList() && reply.Json.Items().All(row => row.Member("data").ValueKind == JsonValueKind.String));

    private static bool IsEmpty(SourceResponse reply) =>
        reply.Status == HttpStatusCode.NotFound || reply.Json.Member("erro").Text("statusCode") == "404";

    private static bool HasRows(SourceResponse reply) => reply.Json.Items().Length > 0;

    private static string Day(LocalDate day) => day.ToString("dd'/'MM'/'yyyy", CultureInfo.InvariantCulture);
}
