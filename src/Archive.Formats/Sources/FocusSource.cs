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
    private static readonly (string Word, string EntitySet, string Order)[] Surveys =
    [
        ("monthly", "ExpectativaMercadoMensais", "Data,DataReferencia,baseCalculo"),
        ("quarterly", "ExpectativasMercadoTrimestrais", "Data,DataReferencia,baseCalculo"),
        ("annual", "ExpectativasMercadoAnuais", "Data,DataReferencia,IndicadorDetalhe,baseCalculo"),
        ("12-months", "ExpectativasMercadoInflacao12Meses", "Data,Suavizada,baseCalculo"),
    ];

    public override string Name => "focus";

    public override string BaseUrl => "https://olinda.bcb.gov.br/olinda/servico/Expectativas/versao/v1/odata";

    public override string CodeHelp =>
        "A code is an indicator such as IPCA, after monthly: (the default), quarterly:, annual: or 12-months:, as in 'annual:PIB Total'.";

    public override bool TakesFrom => true;

    public override bool IsCode(string code) => Split(code) is { Survey: >= 0, Indicator.Length: > 0 };

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        var (survey, indicator) = Split(code);
        var filter =
            $"Indicador eq '{indicator.Replace("'", "''", StringComparison.Ordinal)}'"
            + (
                request.From is { } from
                    ? $" and Data ge '{from.ToString("uuuu-MM-dd", CultureInfo.InvariantCulture)}'"
                    : ""
            );
        var path =
            $"{Surveys[survey].EntitySet}?$format=json&$filter={Uri.EscapeDataString(filter)}&$orderby={Surveys[survey].Order}&$top={PageSize}";
        var rows = new List<JsonElement>();
        SourceResponse? first = null;

        // A short page is not the end, since the service may have a lower limit of its own; only an empty one is.
        while (true)
        {
            var page = await fetcher.GetAsync($"{path}&$skip={rows.Count}", reply =>
                reply.Json.Member("value").IsList()
            );
            var items = page.Json.Member("value").Items();
            if (items.Length == 0)
                return first is null
                    ? throw NoValues(code, page.Url)
                    : [new(first.Url, "focus.json", Document(rows, "value"))];
            if (rows.Count > MaxRows || first?.Bytes.AsSpan().SequenceEqual(page.Bytes) == true)
                throw Fetcher.Failed(page.Url, "does not come to a last page");
            first ??= page;
            rows.AddRange(items);
        }
    }

    private static (int Survey, string Indicator) Split(string code) =>
        code.Split(':', 2, StringSplitOptions.TrimEntries) is [var word, var indicator]
            ? (
                Array.FindIndex(Surveys, survey =>
                    survey.Word.Equals(word, StringComparison.OrdinalIgnoreCase) || survey.EntitySet == word
                ),
                indicator
            )
            : (0, code.Trim());
}
