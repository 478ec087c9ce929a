using Archive.Core;
using Archive.Store.Projections;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

internal sealed record AuditRequest
{
    /// <summary>An experiment's name or a forecast's id, whose forecasts are then listed; null for every experiment.</summary>
    public string? Subject { get; init; }

    public Evidence Evidence { get; init; } = Evidence.None;

    public AuditDepth Depth { get; init; } = new();
}

/// <summary>Checks the ledger's hashes and its projections, and rebuilds the projections.</summary>
internal static class AuditLedger
{
    /// <summary>Checks the whole ledger and, if it is sound, reports on its forecasts.</summary>
    public static async Task<CheckResult> AuditAsync(Session session, AuditRequest? request = null)
    {
        request ??= new();
        var database = session.Ledger.Database;
        var evidence = request.Evidence;
        var history = new HistoryCheck(evidence.Checkpoints, await LastCheckpoint.ReadAsync(session));
        var check = await ProjectionMaintenance.CompareAsync(database, history);
        var notes = new List<string>();
        if (!await ProjectionMaintenance.IsGuardedAsync(database))
            notes.Add("The trigger that refuses updates and deletes of events has been dropped or turned off.");
        if (check.Fault is { } fault)
        {
            if (history is { Fault: null, Mismatch: not null } && evidence.Exports.Count > 0)
                check = check with
                {
                    Fault = evidence.FirstDifference(await session.Ledger.Tree.CatchUpAsync()) ?? fault,
                };
            if (history.Mismatch is { } mismatch)
                notes.AddRange([
                    .. mismatch == check.Fault ? [] : new[] { mismatch.ToString() },
                    .. await LastCheckpoint.AdviceAsync(session, history),
                ]);
            return Of("audit", check, history, notes);
        }

        notes.AddRange(
            evidence.Checkpoints.Select(checkpoint =>
                $"The ledger has only grown since {checkpoint.Name} ({checkpoint.Entries} entries, key {checkpoint.Key.Fingerprint})."
            )
        );
        if (evidence.Checkpoints.Count == 0)
            notes.Add(
                "Only a checkpoint kept elsewhere shows that the ledger has not been rewritten whole: give one with --checkpoint."
            );
        if (evidence is { Checkpoints.Count: 0, Key: not null })
            notes.Add("--key has checked nothing: it applies to the files given with --checkpoint.");
        var review = new ForecastReview(
            request.Depth with
            {
                ListsForecasts = request.Depth.ListsForecasts || request.Subject is not null,
            },
            session.Settings.Threads
        );
        await review.AddAsync(session, request.Subject, check.Head.Position);
        return review.After(fault => Of("audit", check with { Fault = fault }, history, notes));
    }

    /// <summary>The findings on one experiment's forecasts, or on one forecast, as a table. It does not check the ledger's hashes, and so is quick.</summary>
    public static async Task<Table> ForecastsAsync(Session session, string nameOrId, long? at = null)
    {
        var review = new ForecastReview(new() { ListsForecasts = true }, session.Settings.Threads);
        await review.AddAsync(session, nameOrId, at);
        return review.Tables.Forecasts;
    }

    public static async Task<CheckResult> RebuildAsync(Session session)
    {
        var history = new HistoryCheck([], await LastCheckpoint.ReadAsync(session));
        var check = await ProjectionMaintenance.RebuildAsync(session.Ledger.Database, history);
        return Of("rebuild", check, history, await LastCheckpoint.AdviceAsync(session, history));
    }

    private static CheckResult Of(string name, LedgerCheck check, HistoryCheck history, IReadOnlyList<string> notes) =>
        new(
            new([
                new(
                    name,
                    ["verdict", "entries", "head", "root", "first_bad_entry", "problem"],
                    [
                        [
                            check.Fault is null ? "ok" : "failed",
                            check.Head.Position,
                            check.Head.Hash.ToString(),
                            history.Root.ToString(),
                            check.Fault?.Position,
                            check.Fault?.Problem,
                        ],
                    ]
                )
                {
                    Notes = check.Fault is null
                        ? notes
                        : [FileCheck.Failure(check.Fault.Problem, check.Fault.Position), .. notes],
                },
            ]),
            check.Fault is null
        );
}
