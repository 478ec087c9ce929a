using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>
/// IBGE's tables. A query over the service's limit of values is split by period until each part passes.
/// </summary>
internal sealed class SidraSource : WebSource
{
    public override string Name => "sidra";

    public override string BaseUrl => "https://apisidra.ibge.gov.br";

    public override string Root => "/values";

    public override string CodeHelp =>
        "A code is a table (1737), a table and its variables (1737/63), "
        + "or the API's own path (t/7060/n1/all/v/63/c315/7169).";

    public override bool IsCode(string code) => SidraPath.Parse(code) is not null;

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        var path = SidraPath.Parse(code)!;
        var query = new SidraQuery(path, fetcher);

        var whole = await query.FetchWholeAsync();
        var rows = whole.IsSuccess ? whole.Json.Items() : await query.FetchInPartsAsync();

        // The first row holds the labels.
        if (rows.Length < 2)
            throw NoValues(code, whole.Url);

        var document = whole.IsSuccess ? whole.Bytes : JoinRows(rows);
        return [new Download(whole.Url, "sidra.json", document) { IsPartial = !path.HasAllPeriods }];
    }
}
