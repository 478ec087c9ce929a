using System.Globalization;
using System.Net;
using System.Text.Json;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>
/// The time series system of the Banco Central do Brasil. It serves a daily series only ten years at a time.
/// </summary>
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
            var whole = await fetcher.GetAsync(path, IsData, reply => NeedsWindows(reply) || IsEmpty(reply));
            if (!NeedsWindows(whole))
            {
                if (!HasRows(whole))
                    throw NoValues(code, whole.Url);

                return [new Download(whole.Url, "sgs.json", whole.Bytes) { Series = code }];
            }
        }

        // Some series, such as the Selic target, are dated ahead.
        var windows = await FetchWindowsAsync(fetcher, path, request.From ?? Earliest, today.PlusYears(1));
        var url = UpToFirstParameter(windows[0].Url);
        if (!windows.Exists(HasRows))
            throw NoValues(code, url);

        CheckNoGap(windows);
        var rows = windows
            .SelectMany(window => window.Json.Items())
            .DistinctBy(row => (row.Text("data"), row.Text("valor")));
        return [new Download(url, "sgs.json", JoinRows(rows)) { Series = code, IsPartial = request.From is not null }];
    }

    /// <summary>At least one window, even where the first day lies after the last.</summary>
    private static async Task<List<SourceResponse>> FetchWindowsAsync(
        Fetcher fetcher,
        string path,
        LocalDate first,
        LocalDate last
    )
    {
        var windows = new List<SourceResponse>();
        var start = first;
        do
        {
            var nextStart = start.PlusYears(WindowYears);
            var end = LocalDate.Max(start, LocalDate.Min(last, nextStart.PlusDays(-1)));
            var windowPath = $"{path}&dataInicial={FormatDate(start)}&dataFinal={FormatDate(end)}";
            windows.Add(await fetcher.GetAsync(windowPath, IsData, IsEmpty));
            start = nextStart;
        } while (start <= last);

        return windows;
    }

    private static void CheckNoGap(List<SourceResponse> windows)
    {
        var first = windows.FindIndex(HasRows);
        var last = windows.FindLastIndex(HasRows);
        var gap = windows[first..last].Find(window => !HasRows(window));
        if (gap is not null)
            throw Fetcher.Failed(gap.Url, "gave no values, though the years before and after have some");
    }

    private static bool NeedsWindows(SourceResponse reply) => reply.Status == HttpStatusCode.NotAcceptable;

    private static bool IsData(SourceResponse reply) =>
        IsEmpty(reply) || (reply.Json.IsList() && reply.Json.Items().All(HasDate));

    private static bool HasDate(JsonElement row) => row.Member("data").ValueKind == JsonValueKind.String;

    private static bool IsEmpty(SourceResponse reply) =>
        IsNotFound(reply) || reply.Json.Member("erro").Text("statusCode") == "404";

    private static bool HasRows(SourceResponse reply) => reply.Json.Items().Length > 0;

    private static string FormatDate(LocalDate day) => day.ToString("dd'/'MM'/'yyyy", CultureInfo.InvariantCulture);
}
