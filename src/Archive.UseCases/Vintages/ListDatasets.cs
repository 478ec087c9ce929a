using Archive.Core;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Lists the datasets, with the size and span of each.</summary>
internal static class ListDatasets
{
    public static async Task<Table> RunAsync(LedgerView ledger) => Of(await ledger.DataAsync([]));

    internal static Table Of(InformationSet data) =>
        new(
            "datasets",
            ["dataset", "series", "releases", "first_published", "last_published", "zone"],
            [.. data.Datasets.Select(dataset => ToRow(data, dataset))]
        );

    private static object?[] ToRow(InformationSet data, string dataset)
    {
        var releases = data.Releases(dataset).ToArray();
        var zone = data.ZoneOf(dataset);
        var first = Moment.Describing(releases[0].Published, zone);
        var last = Moment.Describing(releases[^1].Published, zone);
        return [dataset, data.Series(dataset).Count, releases.Length, first, last, zone.Id];
    }
}
