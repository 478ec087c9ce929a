using Archive.Core;
using Archive.Store.Writing;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Data;

/// <summary>Takes mistaken releases out of later answers, by new entries that give the reason.</summary>
internal static class RetractReleases
{
    /// <summary>Retracts the releases at the positions from one to another. Entries of other kinds between them are left as they are.</summary>
    public static async Task<Report> RunAsync(Session session, long first, long last, string reason)
    {
        if (string.IsNullOrWhiteSpace(reason))
            throw new RefusalException("retract.reason", "A retraction needs a reason.", "Give one with --reason.");
        Session.CheckPosition(last, await session.Ledger.Cache.CatchUpAsync());

        var rows = new List<object?[]>();
        await using var import = await ReleaseImport.BeginAsync(session.Ledger.Database, zone: null);
        foreach (var entry in await session.Ledger.Catalogue.ReleasesAsync(first, last))
        {
            var release = (ReleaseRecorded)entry.Event;
            var status = await import.RetractAsync(release, reason) ? "retracted" : "already retracted";
            rows.Add([
                entry.Position,
                release.Dataset,
                Moment.Describing(release.Published, Instants.Zone(release.Zone)),
                release.Source.Name,
                status,
            ]);
        }
        if (rows.Count == 0)
        {
            throw new RefusalException(
                "retract.not_a_release",
                first == last ? $"Entry {first} is not a release." : $"Entries {first} to {last} hold no release.",
                "'archive vintages SERIES' shows the position of each release."
            );
        }
        await import.CommitAsync(session.Ledger.Writer, actor: "");
        return new([
            new("retractions", ["position", "dataset", "published", "source", "status"], rows)
            {
                Notes = ["Answers pinned to an earlier position, and forecasts already recorded, stand as they were."],
            },
        ]);
    }
}
