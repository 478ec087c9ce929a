using Archive.Core;
using Archive.UseCases.Data;
using Archive.UseCases.Operations;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>Questions about the ledger's entries and its workers.</summary>
internal static class LedgerRoutes
{
    public static Parameter UpTo { get; } =
        new("up_to", "The position of the newest entry to list. Default: the head.", Parameter.Whole);

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Stable(
            "ledger",
            $"The newest {BrowseArchive.EntriesListed} entries, with who wrote each.",
            [UpTo],
            async ask =>
            {
                var entries = await ask.EntriesAsync();
                return new([
                    entries with
                    {
                        Notes = OlderThan(entries) is { } older
                            ? [$"Older entries come with {UpTo.Name}={older}."]
                            : [],
                    },
                ]);
            }
        ),
        TableRoute.Live("status", "The ledger's position, the workers, the work owed and any parked jobs.", [], ask =>
            ArchiveStatus.StatusAsync(ask.Session)
        ),
    ];

    public static Task<Table> EntriesAsync(this RequestContext ask) =>
        BrowseArchive.EntriesAsync(ask.Session, Math.Min(ask.Whole(UpTo) ?? ask.Position, ask.Position));

    /// <summary>The position just before those listed; null where they reach the start.</summary>
    public static long? OlderThan(Table entries) => entries.Rows is [.., [long oldest and > 1, ..]] ? oldest - 1 : null;
}
