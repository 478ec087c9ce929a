using System.Text;
using Archive.Core;
using Archive.UseCases.Audit;
using Archive.UseCases.Data;
using Archive.UseCases.Operations;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>Questions about the ledger itself, its proofs and its workers.</summary>
internal static class LedgerRoutes
{
    private static readonly Parameter Subject = new("id", "An experiment's name or a forecast's id, whose findings are then listed.");
    private static readonly Parameter Replay = new("replay", "Also make each record again.", Parameter.Flag);

    public static Parameter UpTo { get; } = new("up_to", "The position of the newest entry to list. Default: the head.", Parameter.Whole);

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Stable("ledger", $"The newest {Browsing.EntriesListed} entries, with who wrote each.", [UpTo], async ask => new([await ask.EntriesAsync()])),
        TableRoute.Live("status", "The ledger's position, the workers, the work owed and any parked jobs.", [], ask => Monitoring.StatusAsync(ask.Session)),
        TableRoute.Live("audit", "Check every entry and projection, and report how each forecast was made.", [Subject, Replay], async ask =>
            (await ask.RunLongAsync(session => Auditing.AuditAsync(session, new() { Subject = ask.Text(Subject), Scrutiny = new() { Replays = ask.Flag(Replay) } }))).Report),
        Proof("checkpoint", "A signed statement of all that the ledger holds.", [], async ask => (await Proving.CheckpointAsync(ask.Session)).Text),
        Proof("receipt", "The proof that a record is in the ledger, which 'archive verify' checks.", [Common.Id], async ask => (await Proving.ReceiptAsync(ask.Session, ask.Text(Common.Id)!)).Text),
        Proof("key", "The public half of the key that signs them.", [], ask => Task.FromResult(Proving.PublicKey(ask.Session.Settings, ask.Session.Feedback).Pem)),
    ];

    public static Task<Table> EntriesAsync(this Ask ask) => Browsing.EntriesAsync(ask.Session, Math.Min(ask.Whole(UpTo) ?? ask.Position, ask.Position));

    private static Route Proof(string name, string summary, Parameter[] parameters, Func<Ask, Task<string>> make) => new(Links.Api + name, summary, parameters, async ask =>
        new("text/plain; charset=us-ascii", Encoding.ASCII.GetBytes(await make(ask))) { Headers = [("Content-Disposition", $"attachment; filename=\"{name}.txt\"")] });
}
