using System.Globalization;
using System.Text.Json;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>The Focus survey of market expectations, from the Banco Central do Brasil's Olinda service.</summary>
internal sealed class FocusSource : WebSource
{
    private const int PageSize = 10_000;
    private const int MaxRows = 5_000_000;

    // Pages are cut from an order, so it must take in the whole of a row's key.
    private static readonly FocusSurvey[] Surveys =
    [
        new("monthly", "ExpectativaMercadoMensais", "Data,DataReferencia,baseCalculo"),
        new("quarterly", "ExpectativasMercadoTrimestrais", "Data,DataReferencia,baseCalculo"),
        new("annual", "ExpectativasMercadoAnuais", "Data,DataReferencia,IndicadorDetalhe,baseCalculo"),
        new("12-months", "ExpectativasMercadoInflacao12Meses", "Data,Suavizada,baseCalculo"),
    ];

    public override string Name => "focus";

    public override string BaseUrl => "https://olinda.bcb.gov.br/olinda/servico/Expectativas/versao/v1/odata";

    public override string CodeHelp =>
        "A code is an indicator such as IPCA, after monthly: (the default), quarterly:, annual: or 12-months:, "
        + "as in 'annual:PIB Total'.";

    public override bool TakesFrom => true;

    public override bool IsCode(string code)
    {
        var (survey, indicator) = ParseCode(code);
        return survey is not null && indicator != "";
    }

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        var path = QueryPath(code, request.From);
        var firstPage = await FetchPageAsync(fetcher, path, skip: 0);
        var rows = new List<JsonElement>(RowsOf(firstPage));
        if (rows.Count == 0)
            throw NoValues(code, firstPage.Url);

        // A short page is not the end, since the service may have a lower limit of its own; only an empty one is.
        while (true)
        {
            var page = await FetchPageAsync(fetcher, path, skip: rows.Count);
            var pageRows = RowsOf(page);
            if (pageRows.Length == 0)
                return [new Download(firstPage.Url, "focus.json", JoinRows(rows, "value"))];

            var repeatsFirstPage = firstPage.Bytes.AsSpan().SequenceEqual(page.Bytes);
            if (rows.Count > MaxRows || repeatsFirstPage)
                throw Fetcher.Failed(page.Url, "does not come to a last page");

            rows.AddRange(pageRows);
        }
    }

    private static Task<SourceResponse> FetchPageAsync(Fetcher fetcher, string path, int skip) =>
        fetcher.GetAsync($"{path}&$skip={skip}", reply => reply.Json.Member("value").IsList());

    private static JsonElement[] RowsOf(SourceResponse page) => page.Json.Member("value").Items();

    private static string QueryPath(string code, LocalDate? from)
    {
        var (survey, indicator) = ParseCode(code);
        var filter = $"Indicador eq '{indicator.Replace("'", "''", StringComparison.Ordinal)}'";
        if (from is { } firstDay)
            filter += $" and Data ge '{firstDay.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture)}'";

        return $"{survey!.EntitySet}?$format=json&$filter={Uri.EscapeDataString(filter)}"
            + $"&$orderby={survey.OrderBy}&$top={PageSize}";
    }

    /// <summary>The survey is null where the word before the colon names none.</summary>
    private static (FocusSurvey? Survey, string Indicator) ParseCode(string code)
    {
        var parts = code.Split(':', 2, StringSplitOptions.TrimEntries);
        if (parts.Length == 1)
            return (Surveys[0], code.Trim());

        return (Array.Find(Surveys, survey => survey.IsNamed(parts[0])), parts[1]);
    }

    private sealed record FocusSurvey(string Word, string EntitySet, string OrderBy)
    {
        public bool IsNamed(string name) => Word.Equals(name, StringComparison.OrdinalIgnoreCase) || EntitySet == name;
    }
}
