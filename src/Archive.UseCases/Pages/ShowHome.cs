using Archive.Core;
using Archive.Queries;
using Archive.UseCases.Sessions;
using Archive.UseCases.Vintages;

namespace Archive.UseCases.Pages;

/// <param name="Datasets">Null after a search, as the releases are.</param>
internal sealed record HomeOverview(
    string? Text,
    string? Dataset,
    IReadOnlyList<string> DatasetNames,
    Table Series,
    Table? Datasets,
    Table? Releases
);

/// <summary>What the front page and the forms offer: the series, the datasets and their releases.</summary>
internal static class ShowHome
{
    /// <summary>Null for an archive with no data.</summary>
    public static async Task<HomeOverview?> RunAsync(LedgerView ledger, string? text, string? dataset)
    {
        var data = await ledger.DataAsync([]);
        if (!data.Datasets.Any())
            return null;

        var found = SeriesQuery.Run(data, new() { Text = text, Dataset = dataset });
        return new(
            text,
            dataset,
            [.. data.Datasets],
            found.Only("series", "title", "frequency", "first_period", "last_period", "vintages"),
            Datasets: text is null ? ListDatasets.Of(data) : null,
            Releases: text is null ? ListReleases.Of(data, dataset) : null
        );
    }

    public static async Task<IReadOnlyList<string>> SeriesNamesAsync(LedgerView ledger, int limit)
    {
        var data = await ledger.DataAsync([]);
        return [.. data.Series().Take(limit).Select(series => series.ToString())];
    }
}
