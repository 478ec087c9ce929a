using System.Text;
using Archive.Core;
using Archive.UseCases.Audit;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>What an auditor asks for from afar. A checkpoint that they hold travels as its own text, never as a path.</summary>
internal static class AuditRoutes
{
    private const string AsText = "Send its text, as 'curl -G --data-urlencode NAME@FILE' does.";

    private static readonly Parameter Subject = new(
        "id",
        "An experiment's name or a forecast's id, whose findings are then listed."
    );
    private static readonly Parameter Forecasts = new(
        "forecasts",
        "List the findings on every forecast.",
        Parameter.Flag
    );
    private static readonly Parameter Replay = new("replay", "Also make each record again.", Parameter.Flag);
    private static readonly Parameter Experiment = new(
        "experiment",
        "Only this experiment, with the releases that it needs."
    );
    private static readonly Parameter Held = new("checkpoint", $"An earlier checkpoint to compare with. {AsText}")
    {
        HasLines = true,
    };
    private static readonly Parameter Since = new(
        "since",
        $"Add the proof that the ledger has only grown since this checkpoint. {AsText}"
    )
    {
        HasLines = true,
    };

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Live(
            "audit",
            "Check every entry and projection, and report how each forecast was made.",
            [Subject, Held, Forecasts, Replay],
            AuditAsync
        ),
        Proof("checkpoint", "A signed statement of all that the ledger holds.", [Since], ask =>
            AgainstAsync(ask, Since, async held =>
                held is null
                    ? (await CreateProof.CheckpointAsync(ask.Session)).Text
                    : (await CreateProof.GrowthAsync(ask.Session, held)).Text
            )
        ),
        Proof(
            "receipt",
            "The proof that a record is in the ledger, which 'archive verify' checks.",
            [Common.Id, Held],
            ask =>
                AgainstAsync(ask, Held, async held =>
                    (await CreateProof.ReceiptAsync(ask.Session, ask.Text(Common.Id)!, held)).Text
                )
        ),
        Proof("key", "The public half of the key that signs them.", [], ask =>
            Task.FromResult(CreateProof.PublicKey(ask.Session.Settings, ask.Session.Feedback).Pem)
        ),
        new(
            Links.Api + "export",
            "The ledger, or one experiment's part of it, as the signed file that 'archive verify' checks.",
            [Experiment, Held],
            ExportAsync
        ),
    ];

    private static async Task<Report> AuditAsync(RequestContext ask)
    {
        var request = new AuditRequest
        {
            Subject = ask.Text(Subject),
            Evidence = Evidence.None with { Checkpoints = CheckpointsIn(ask, Held) },
            Depth = new() { ListsForecasts = ask.Flag(Forecasts), Replays = ask.Flag(Replay) },
        };
        return (await ask.RunLongAsync(session => AuditLedger.AuditAsync(session, request))).Report;
    }

    private static Task<Reply> ExportAsync(RequestContext ask) => AgainstAsync(ask, Held, async held =>
        {
            var body = ask.Limits.FileBody("Export one experiment, or use 'archive export' on the server.");
            var gone = ask.Request.HttpContext.RequestAborted;
            await ask.RunLongAsync(session =>
                ExportLedger.RunAsync(session, body, ask.Text(Experiment), held is null ? [] : [held], gone)
            );
            return Reply.Of("application/octet-stream", body) with { Headers = [Reply.Attachment("export.archive")] };
        });

    private static Route Proof(
        string name,
        string summary,
        Parameter[] parameters,
        Func<RequestContext, Task<string>> make
    ) =>
        new(Links.Api + name, summary, parameters, async ask =>
            new("text/plain; charset=us-ascii", Encoding.ASCII.GetBytes(await make(ask)))
            {
                Headers = [Reply.Attachment($"{name}.txt")],
            }
        );

    /// <summary>A checkpoint that the client brought may be another ledger's, which is no fault of the server.</summary>
    private static async Task<T> AgainstAsync<T>(
        RequestContext ask,
        Parameter parameter,
        Func<Checkpoint?, Task<T>> prove
    )
    {
        var held = CheckpointsIn(ask, parameter) is [.., var newest] ? newest : null;
        try
        {
            return await prove(held);
        }
        catch (InvalidDataException mismatch) when (held is not null)
        {
            throw new RefusalException(
                "checkpoint.mismatch",
                mismatch.Message,
                "If the checkpoint is this archive's, its ledger has been changed.",
                parameter.Name
            );
        }
    }

    private static IReadOnlyList<Checkpoint> CheckpointsIn(RequestContext ask, Parameter parameter)
    {
        try
        {
            return ask.Text(parameter) is { } text ? Evidence.CheckpointsIn(text) : [];
        }
        catch (InvalidDataException damage)
        {
            throw new RefusalException("checkpoint.invalid", damage.Message, AsText, parameter.Name);
        }
    }
}
