using System.Net;
using Archive.Core;
using Archive.Formats.Tables;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>Ipea's OData service, which sends a whole series at once and describes it separately.</summary>
internal sealed class IpeadataSource : WebSource
{
    public override string Name => "ipeadata";

    public override string BaseUrl => "http://www.ipeadata.gov.br/api/odata4";

    public override string CodeHelp => "A code is the series' SERCODIGO, such as BM12_TJOVER12.";

    public override bool IsCode(string code) =>
        code.Length is > 0 and <= 100 && code.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '.');

    public override async Task<IReadOnlyList<Download>> FetchAsync(
        string code,
        PullRequest request,
        Fetcher fetcher,
        LocalDate today
    )
    {
        var values = await fetcher.GetAsync($"ValoresSerie(SERCODIGO='{code}')", HasRows);
        if (values.Json.Member("value").Items() is not [var first, ..])
            throw NoValues(code, values.Url);
        if (values.Json.Text("@odata.nextLink") is not null)
            throw Fetcher.Failed(values.Url, "sent only part of the series");
        var described = (
            await fetcher.GetAsync($"Metadados('{code}')", HasRows, reply => reply.Status == HttpStatusCode.NotFound)
        )
            .Json.Member("value")
            .Items()
            .FirstOrDefault();
        (string Key, string? Text)[] entries =
        [
            (Metadata.Title, described.Text("SERNOME")),
            (Metadata.Units, $"{described.Text("UNINOME")} {described.Text("MULNOME")}".Trim()),
            (Metadata.Category, described.Text("TEMNOME")),
            (Metadata.Source, described.Text("FNTSIGLA")),
        ];
        return
        [
            new(values.Url, "ipeadata.json", values.Bytes)
            {
                // Rows that carry their code, as regional series must, name their own series.
                Series = first.Text("SERCODIGO") is null ? code : null,
                Frequency = SeriesSheet.FrequencyNamed(described.Text("PERNOME") ?? ""),
                Metadata = entries
                    .Where(entry => entry.Text is { Length: > 0 })
                    .Aggregate(Metadata.None, (metadata, entry) => metadata.With(entry.Key, entry.Text!)),
            },
        ];
    }

    private static bool HasRows(SourceResponse reply) => reply.Json.Member("value").IsList();
}
