using Archive.Core;
using Archive.Store.Writing;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Data;

/// <summary>Takes mistaken releases out of later answers, by new entries that give the reason.</summary>
internal static class RetractReleases
{
    /// <summary>Retracts the releases from one position to another, and leaves other entries as they are.</summary>
    public static async Task<Report> RunAsync(Session session, long first, long last, string reason)
    {
        if (string.IsNullOrWhiteSpace(reason))
            throw new RefusalException("retract.reason", "A retraction needs a reason.", "Give one with --reason.");

        // Refuses a position that the ledger has not reached.
        await session.PositionAsync(last);

        await using var import = await ReleaseImport.BeginAsync(session.Ledger.Database, zone: null);
        var entries = await session.Ledger.Catalogue.ReleasesAsync(first, last);
        if (entries.Count == 0)
            throw new RefusalException(
                "retract.not_a_release",
                first == last ? $"Entry {first} is not a release." : $"Entries {first} to {last} hold no release.",
                "'archive vintages SERIES' shows the position of each release."
            );

        var rows = new List<object?[]>();
        foreach (var entry in entries)
        {
            var release = (ReleaseRecorded)entry.Event;
            var status = await import.RetractAsync(release, reason) ? "retracted" : "already retracted";
            var published = Moment.Describing(release.Published, Instants.Zone(release.Zone));
            rows.Add([entry.Position, release.Dataset, published, release.Source.Name, status]);
        }

        await import.CommitAsync(session.Ledger.Writer, actor: "");

        var table = new Table("retractions", ["position", "dataset", "published", "source", "status"], rows)
        {
            Notes = ["Answers pinned to an earlier position, and forecasts already recorded, stand as they were."],
        };
        return new Report([table]);
    }
}
