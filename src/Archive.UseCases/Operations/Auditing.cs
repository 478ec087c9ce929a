using Archive.Core;
using Archive.Store.Projections;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>Checks the ledger's hashes and its projections, and rebuilds the projections.</summary>
internal static class Auditing
{
    public static async Task<Verdict> AuditAsync(Session session) => Of("audit", await ProjectionMaintenance.CompareAsync(session.Ledger.Database));

    public static async Task<Verdict> RebuildAsync(Session session) => Of("rebuild", await ProjectionMaintenance.RebuildAsync(session.Ledger.Database));

    private static Verdict Of(string name, LedgerCheck check) => new(
        new([new(name, ["verdict", "entries", "head", "first_bad_entry", "problem"],
            [[check.Fault is null ? "ok" : "failed", check.Head.Position, check.Head.Hash.ToString(), check.Fault?.Position, check.Fault?.Problem]])]),
        check.Fault is null);
}
