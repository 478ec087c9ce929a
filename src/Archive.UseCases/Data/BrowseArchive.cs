using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Operations;
using Archive.UseCases.Sessions;
using Archive.UseCases.Vintages;

namespace Archive.UseCases.Data;

internal static class BrowseArchive
{
    public const int EntriesListed = ListEntries.PageSize;

    public static Table Datasets(InformationSet data) => ListDatasets.Of(data);

    public static Table Releases(InformationSet data, string? dataset) => ListReleases.Of(data, dataset);

    public static async Task<Report> ReleaseAsync(Session session, long position, long at) =>
        (await ShowRelease.RunAsync(new LedgerView(session, at, isReached: true), position)).ToReport();

    public static async Task<Table> ExperimentsAsync(Session session, long at) =>
        ExperimentSummary.ToTable(await ListExperiments.RunAsync(new LedgerView(session, at, isReached: true)));

    public static async Task<Table> EntriesAsync(Session session, long upTo) =>
        (await ListEntries.RunAsync(new LedgerView(session, upTo, isReached: true), upTo)).ToTable();
}
