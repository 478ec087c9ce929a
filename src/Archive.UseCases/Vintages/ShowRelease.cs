using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.UseCases.Sessions;
using NodaTime;

namespace Archive.UseCases.Vintages;

/// <summary>Shows what one release changed.</summary>
internal static class ShowRelease
{
    // The ledger keeps times to the microsecond.
    private static readonly Duration SmallestStep = Duration.FromTicks(10);

    /// <exception cref="RefusalException">The entry at that position is not a release.</exception>
    public static async Task<ReleaseDetails> RunAsync(LedgerView ledger, long position)
    {
        ledger = await ledger.PinAsync();
        var isInView = position <= await ledger.PositionAsync();
        var entry = isInView ? await ledger.Session.Ledger.Catalogue.EntryAsync(position) : null;
        if (entry?.Event is not ReleaseRecorded release)
            throw new RefusalException(
                "release.absent",
                $"Entry {position} is not a release.",
                "'archive vintages SERIES' shows the position of each release."
            );

        var data = await ledger.DataAsync([]);
        var notes = new List<Sentence>();
        var isRetracted = !data.Releases(release.Dataset).Any(standing => standing.Position == position);
        if (isRetracted)
        {
            data = data.At(position);
            notes.Add("This release was later retracted. It is shown as it stood when recorded.");
        }

        notes.AddRange(BasisNotes.For(data, data.Series(release.Dataset)));

        var published = Moment.Describing(release.Published, data.ZoneOf(release.Dataset));
        var request = new DiffRequest(Moment.At(release.Published - SmallestStep), published)
        {
            Dataset = release.Dataset,
            Series = SeriesCoveredBy(release, data),
        };
        var diff = DiffQuery.Compare(data, request) with { Notes = notes };
        return new ReleaseDetails(
            release.Dataset,
            published,
            release.Basis,
            release.Source,
            position,
            Moment.At(entry.RecordedAt),
            entry.Actor,
            diff
        );
    }

    /// <summary>In the dataset's order; none where it covers them all.</summary>
    private static string[] SeriesCoveredBy(ReleaseRecorded release, InformationSet data)
    {
        if (release.Coverage == Coverage.WholeDataset)
            return [];

        var named = release.Series.Select(series => series.Name).ToHashSet();
        return [.. data.Series(release.Dataset).Select(series => series.Name).Where(named.Contains)];
    }
}
