using Archive.Core;
using Archive.Formats.Sources;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Data;

/// <summary>Fetches from web sources and records what has changed, as seen now.</summary>
internal static class PullSources
{
    /// <summary>All of the request's codes, or none.</summary>
    public static async Task<Report> RunAsync(
        Session session,
        PullRequest pull,
        ImportRequest request,
        CancellationToken cancel
    )
    {
        var downloads = await Puller.FetchAsync(pull, session.Ledger.Now.InUtc().Date, session.Feedback.Inform, cancel);
        return await ImportReleases.RecordAsync(
            session,
            Puller.Read(downloads, pull, ImportReleases.KnowingArchive(session, new()).KnownFrequency),
            request,
            cancel
        );
    }

    /// <summary>Each entry on its own, so that one service's outage does not cost the others their vintage. Failures are told as they happen.</summary>
    /// <returns>The summaries of those that succeeded, in one table; null where none did.</returns>
    public static async Task<(Report? Summary, IReadOnlyList<Exception> Failures)> RunAsync(
        Session session,
        IReadOnlyList<ListedSource> list,
        bool dryRun,
        CancellationToken cancel
    )
    {
        var tables = new List<Table>();
        var failures = new List<Exception>();
        foreach (var (pull, zone, place) in list)
        {
            try
            {
                tables.Add(
                    (await RunAsync(session, pull, new ImportRequest { Zone = zone, DryRun = dryRun }, cancel)).Tables[
                        0
                    ]
                );
            }
            catch (Exception failure) when (failure is RefusalException or ServiceUnavailableException)
            {
                session.Feedback.Inform($"error: {(place is null ? "" : $"{place}: ")}{failure.Message}");
                failures.Add(failure);
            }
        }
        string[] notes =
        [
            .. tables
                .SelectMany(table =>
                    table.Notes.Select(note =>
                        tables.Count > 1 && table.Rows.Count > 0 ? $"{table.Rows[0][0]}: {note}" : note
                    )
                )
                .Distinct(),
        ];
        return (
            tables.Count == 0
                ? null
                : new([tables[0] with { Rows = [.. tables.SelectMany(table => table.Rows)], Notes = notes }]),
            failures
        );
    }
}
