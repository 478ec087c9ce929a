using Archive.UseCases.Audit;
using Archive.UseCases.Data;
using Archive.UseCases.Operations;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>Questions about the ledger itself, its proofs and its workers.</summary>
internal static class LedgerRoutes
{
    public static Parameter UpTo { get; } = new("up_to", "The position of the newest entry to list. Default: the head.", Parameter.Whole);

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Stable("ledger", $"The newest {Browsing.EntriesListed} entries, with who wrote each.", [UpTo], async ask => new([await ask.EntriesAsync()])),
        TableRoute.Live("status", "The ledger's position, the workers, the work owed and any parked jobs.", [], ask => Monitoring.StatusAsync(ask.Session)),
        TableRoute.Live("audit", "Check the ledger's hashes and its projections.", [], async ask => (await ask.Allowance.RunLongAsync(() => Auditing.AuditAsync(ask.Session))).Report),
    ];

    public static Task<Core.Table> EntriesAsync(this Ask ask) => Browsing.EntriesAsync(ask.Session, Math.Min(ask.Whole(UpTo) ?? ask.Position, ask.Position));
}
