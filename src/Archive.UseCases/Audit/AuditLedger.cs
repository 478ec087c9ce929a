using Archive.Core;
using Archive.Store.Projections;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

internal sealed record AuditRequest
{
    /// <summary>An experiment's name or a forecast's id, whose forecasts are then listed; null for all.</summary>
    public string? Subject { get; init; }

    public Evidence Evidence { get; init; } = Evidence.None;

    public AuditDepth Depth { get; init; } = new();
}

/// <summary>Checks the ledger's hashes and its projections, and rebuilds the projections.</summary>
internal static class AuditLedger
{
    private static readonly string[] Columns = ["verdict", "entries", "head", "root", "first_bad_entry", "problem"];

    /// <summary>Checks the whole ledger and, if it is sound, reports on its forecasts.</summary>
    public static async Task<CheckResult> AuditAsync(Session session, AuditRequest? request = null)
    {
        request ??= new();
        var history = new HistoryCheck(request.Evidence.Checkpoints, await LastCheckpoint.ReadAsync(session));
        var check = await ProjectionMaintenance.CompareAsync(session.Ledger.Database, history);

        var notes = new List<Sentence>();
        if (!await ProjectionMaintenance.IsGuardedAsync(session.Ledger.Database))
            notes.Add("The trigger that refuses updates and deletes of events has been dropped or turned off.");

        if (check.Fault is not null)
            return await ReportFaultAsync(session, request.Evidence, check, history, notes);

        notes.AddRange(EvidenceNotes(request.Evidence));

        var depth = request.Subject is null ? request.Depth : request.Depth with { ListsForecasts = true };
        var review = new ForecastReview(depth, session.Settings.Threads);
        await review.AddAsync(session, request.Subject, check.Head.Position);
        return review.JoinTo(ToResult("audit", check with { Fault = review.FirstFault }, history, notes));
    }

    /// <summary>
    /// The findings on one experiment's forecasts, or on one forecast. It does not check the ledger's hashes, and so
    /// is quick.
    /// </summary>
    public static async Task<Table> ForecastsAsync(Session session, string nameOrId, long? at = null)
    {
        var review = new ForecastReview(new AuditDepth { ListsForecasts = true }, session.Settings.Threads);
        await review.AddAsync(session, nameOrId, at);
        return review.Tables.Forecasts;
    }

    /// <summary>Makes the projections again from the events alone.</summary>
    public static async Task<CheckResult> RebuildAsync(Session session)
    {
        var history = new HistoryCheck([], await LastCheckpoint.ReadAsync(session));
        var check = await ProjectionMaintenance.RebuildAsync(session.Ledger.Database, history);
        return ToResult("rebuild", check, history, await LastCheckpoint.AdviceAsync(session, history));
    }

    private static async Task<CheckResult> ReportFaultAsync(
        Session session,
        Evidence evidence,
        LedgerCheck check,
        HistoryCheck history,
        List<Sentence> notes
    )
    {
        if (history.Mismatch is not { } mismatch)
            return ToResult("audit", check, history, notes);

        // The chain holds and a checkpoint does not match it. An export can tell exactly where they part.
        if (history.Fault is null && evidence.Exports.Count > 0)
        {
            var tree = await session.Ledger.Tree.CatchUpAsync();
            check = check with { Fault = evidence.FirstDifference(tree) ?? check.Fault };
        }

        if (mismatch != check.Fault)
            notes.Add(mismatch.ToString());

        notes.AddRange(await LastCheckpoint.AdviceAsync(session, history));
        return ToResult("audit", check, history, notes);
    }

    private static IEnumerable<Sentence> EvidenceNotes(Evidence evidence)
    {
        foreach (var checkpoint in evidence.Checkpoints)
            yield return Evidence.GrowthNote(checkpoint);

        if (evidence.Checkpoints.Count > 0)
            yield break;

        yield return "Only a checkpoint kept elsewhere shows that the ledger has not been rewritten whole: "
            + "give one with --checkpoint.";
        if (evidence.Key is not null)
            yield return "--key has checked nothing: it applies to the files given with --checkpoint.";
    }

    private static CheckResult ToResult(
        string tableName,
        LedgerCheck check,
        HistoryCheck history,
        IReadOnlyList<Sentence> notes
    )
    {
        var fault = check.Fault;
        object?[] row =
        [
            fault is null ? "ok" : "failed",
            check.Head.Position,
            check.Head.Hash.ToString(),
            history.Root.ToString(),
            fault?.Position,
            fault?.Problem,
        ];
        var table = new Table(tableName, Columns, [row])
        {
            Notes = fault is null ? notes : [FileCheck.FailureNote(fault.Problem, fault.Position), .. notes],
        };
        return new CheckResult(new Report([table]), Passed: fault is null);
    }
}
