using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>IBGE's tables. A query over the service's limit of values is split by period until each part passes.</summary>
internal sealed partial class SidraSource : WebSource
{
    public override string Name => "sidra";

    public override string BaseUrl => "https://apisidra.ibge.gov.br";

    public override string Root => "/values";

    public override string CodeHelp =>
        "A code is a table (1737), a table and its variables (1737/63), or the API's own path (t/7060/n1/all/v/63/c315/7169).";

    public override bool IsCode(string code) => Parameters(code) is not null;

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        var parameters = Parameters(code)!;
        var periods = parameters["p"];
        var whole = await Get(periods, maySplit: periods == "all" || PeriodRange().IsMatch(periods));
        JsonElement[] rows =
            whole.IsSuccess ? whole.Json.Items()
            : PeriodRange().Match(periods) is { Success: true } range
                ? await Halves(Number(range.Groups[1].Value), Number(range.Groups[2].Value))
            : await Halves(await Edge("first 1"), await Edge("last 1"));
        return rows.Length < 2
            ? throw NoValues(code, whole.Url)
            :
            [
                new(whole.Url, "sidra.json", whole.IsSuccess ? whole.Bytes : Document(rows))
                {
                    IsPartial = periods != "all",
                },
            ];

        Task<SourceResponse> Get(string asked, bool maySplit) =>
            fetcher.GetAsync(
                string.Join(
                    '/',
                    parameters.Select(pair =>
                        $"{pair.Key}/{(pair.Key == "p" ? asked : pair.Value).Replace(" ", "%20", StringComparison.Ordinal)}"
                    )
                ),
                reply => reply.Json.IsList(),
                reply =>
                    maySplit
                    && reply.Status == HttpStatusCode.BadRequest
                    && reply.Excerpt.Contains("limit", StringComparison.OrdinalIgnoreCase)
            );

        async Task<int> Edge(string asked) =>
            await Get(asked, maySplit: false) is var reply && PeriodOf(reply.Json.Items()) is { } period
                ? period
                : throw Fetcher.Failed(reply.Url, "does not say which period it holds");

        // Each half opens with the row of labels. Codes of six digits are a year and a number within it.
        async Task<JsonElement[]> Halves(int from, int to)
        {
            var year = (from / 100 + to / 100) / 2;
            var (end, start) =
                to < 10_000 || from / 100 == to / 100
                    ? ((from + to) / 2, (from + to) / 2 + 1)
                    : (100 * year + 12, 100 * year + 101);
            JsonElement[][] halves = [await Part(from, end), await Part(start, to)];
            return [.. halves.SelectMany(half => half.Take(1)).Take(1), .. halves.SelectMany(half => half.Skip(1))];
        }

        async Task<JsonElement[]> Part(int from, int to) =>
            await Get(from == to ? $"{from}" : $"{from}-{to}", maySplit: from < to) is { IsSuccess: true } reply
                ? reply.Json.Items()
                : await Halves(from, to);
    }

    /// <summary>
    /// The path's pairs, with all periods, all of Brazil and the most decimals unless it says otherwise. Labels, codes and names are always asked for.
    /// </summary>
    private static OrderedDictionary<string, string>? Parameters(string code)
    {
        string[] parts = code.Replace("%20", " ", StringComparison.Ordinal)
            .Split('/', StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var table] => ["t", table],
            [var table, var variables] when table != "t" => ["t", table, "v", variables],
            ["values", .. var path] => path,
            var path => path,
        };
        if (
            parts is not ["t", var number, ..]
            || !number.All(char.IsAsciiDigit)
            || parts.Length % 2 == 1
            || !parts.All(PathPart().IsMatch)
        )
            return null;
        var parameters = new OrderedDictionary<string, string>();
        foreach (var pair in parts.Chunk(2).Where(pair => pair[0] is not ("h" or "f")))
            parameters[pair[0]] = pair[1];
        if (!parameters.Keys.Any(name => name[0] is 'n' or 'g'))
            parameters["n1"] = "all";
        parameters.TryAdd("v", "allxp");
        parameters.TryAdd("p", "all");
        parameters.TryAdd("d", "m");
        return parameters;
    }

    private static int? PeriodOf(JsonElement[] rows) =>
        rows is [var labels, var row, ..]
        && Enumerable
            .Range(1, 9)
            .Select(dimension => $"D{dimension}C")
            .FirstOrDefault(name => PeriodLabel().IsMatch(labels.Text(name) ?? ""))
            is { } member
        && int.TryParse(row.Text(member), NumberStyles.None, CultureInfo.InvariantCulture, out var period)
            ? period
            : null;

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex("^([0-9]{4,6})-([0-9]{4,6})$")]
    private static partial Regex PeriodRange();

    [GeneratedRegex("^[A-Za-z0-9, -]+$")]
    private static partial Regex PathPart();

    [GeneratedRegex(@"^(M[eê]s|Trimestre( Móvel)?|Semestre|Ano) \(", RegexOptions.IgnoreCase)]
    private static partial Regex PeriodLabel();
}
