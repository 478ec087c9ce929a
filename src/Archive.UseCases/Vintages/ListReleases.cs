using Archive.Core;
using Archive.Queries;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Vintages;

/// <summary>Lists releases, newest first.</summary>
internal static class ListReleases
{
    /// <param name="dataset">Null for all.</param>
    public static async Task<Table> RunAsync(LedgerView ledger, string? dataset) =>
        Of(await ledger.DataAsync([], dataset), dataset);

    internal static Table Of(InformationSet data, string? dataset)
    {
        SeriesSelection.CheckDataset(data, dataset);

        var rows =
            from name in dataset is null ? data.Datasets : [dataset]
            from release in data.Releases(name)
            orderby release.Published descending, release.Position descending
            let published = Moment.Describing(release.Published, data.ZoneOf(name))
            select new object?[] { published, name, release.Basis.Name(), release.Position };
        return new Table("releases", ["published", "dataset", "basis", "position"], [.. rows]);
    }
}
