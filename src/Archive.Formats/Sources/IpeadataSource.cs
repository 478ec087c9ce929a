using System.Text.Json;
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
        var values = await fetcher.GetAsync($"ValoresSerie(SERCODIGO='{code}')", HasRowList);
        var rows = values.Json.Member("value").Items();
        if (rows.Length == 0)
            throw NoValues(code, values.Url);

        if (values.Json.Text("@odata.nextLink") is not null)
            throw Fetcher.Failed(values.Url, "sent only part of the series");

        var descriptions = await fetcher.GetAsync($"Metadados('{code}')", HasRowList, IsNotFound);
        var description = descriptions.Json.Member("value").Items().FirstOrDefault();
        var download = new Download(values.Url, "ipeadata.json", values.Bytes)
        {
            // Rows that carry their code, as regional series must, name their own series.
            Series = rows[0].Text("SERCODIGO") is null ? code : null,
            Frequency = SeriesSheet.FrequencyNamed(description.Text("PERNOME") ?? ""),
            Metadata = MetadataOf(description),
        };
        return [download];
    }

    private static Metadata MetadataOf(JsonElement description)
    {
        (string Key, string? Text)[] entries =
        [
            (Metadata.Title, description.Text("SERNOME")),
            (Metadata.Units, $"{description.Text("UNINOME")} {description.Text("MULNOME")}".Trim()),
            (Metadata.Category, description.Text("TEMNOME")),
            (Metadata.Source, description.Text("FNTSIGLA")),
        ];

        var metadata = Metadata.None;
        foreach (var (key, text) in entries)
        {
            if (!string.IsNullOrEmpty(text))
                metadata = metadata.With(key, text);
        }

        return metadata;
    }

    private static bool HasRowList(SourceResponse reply) => reply.Json.Member("value").IsList();
}
