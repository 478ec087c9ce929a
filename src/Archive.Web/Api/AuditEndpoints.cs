using System.Text;
using Archive.Core;
using Archive.UseCases.Audit;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>What an auditor asks for from afar. Their checkpoint travels as its own text, never as a path.</summary>
internal static class AuditEndpoints
{
    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("audit", AuditAsync)
            .LiveTables("Check every entry and projection, and report how each forecast was made.");
        api.MapGet("checkpoint", CheckpointAsync).WithSummary("A signed statement of all that the ledger holds.");
        api.MapGet("receipt", ReceiptAsync)
            .WithSummary("The proof that a record is in the ledger, which 'archive verify' checks.");
        api.MapGet("key", PublicKey).WithSummary("The public half of the key that signs them.");
        api.MapGet("export", ExportAsync)
            .WithSummary(
                "The ledger, or one experiment's part of it, as the signed file that 'archive verify' checks."
            );
    }

    private static async Task<Reply> AuditAsync(
        [AsParameters] AuditParameters query,
        RequestContext request,
        TableOutput output
    )
    {
        var audit = new AuditRequest
        {
            Subject = query.Id.Text,
            Evidence = Evidence.None with { Checkpoints = CheckpointsIn(query.Checkpoint) },
            Depth = new() { ListsForecasts = query.Forecasts.Value, Replays = query.Replay.Value },
        };
        var result = await request.RunLongAsync(ledger => AuditLedger.AuditAsync(ledger.Session, audit));
        return await output.ReplyAsync(result.Report);
    }

    private static Task<Reply> CheckpointAsync([AsParameters] CheckpointParameters query, RequestContext request) =>
        ProveAgainstAsync(query.Since, async held =>
        {
            var text = held is null
                ? (await CreateProof.CheckpointAsync(request.Session)).Text
                : (await CreateProof.GrowthAsync(request.Session, held)).Text;
            return TextFile("checkpoint.txt", text);
        });

    private static Task<Reply> ReceiptAsync([AsParameters] ReceiptParameters query, RequestContext request) =>
        ProveAgainstAsync(query.Checkpoint, async held =>
        {
            var receipt = await CreateProof.ReceiptAsync(request.Session, query.Id.Required, held);
            return TextFile("receipt.txt", receipt.Text);
        });

    private static Reply PublicKey(RequestContext request) =>
        TextFile("key.txt", CreateProof.PublicKey(request.Session.Settings, request.Session.Feedback).Pem);

    private static Task<Reply> ExportAsync([AsParameters] ExportParameters query, RequestContext request) =>
        ProveAgainstAsync(query.Checkpoint, async held =>
        {
            var body = request.Limits.CreateFileBody("Export one experiment, or use 'archive export' on the server.");
            Checkpoint[] checkpoints = held is null ? [] : [held];
            await request.RunLongAsync(ledger =>
                ExportLedger.RunAsync(ledger.Session, body, query.Experiment.Text, checkpoints, request.Aborted)
            );
            return Reply.Of("application/octet-stream", body) with { Headers = [Reply.Attachment("export.archive")] };
        });

    private static Reply TextFile(string name, string text) =>
        new("text/plain; charset=us-ascii", Encoding.ASCII.GetBytes(text)) { Headers = [Reply.Attachment(name)] };

    /// <summary>The client's checkpoint may be another ledger's, which is no fault of the server.</summary>
    private static async Task<Reply> ProveAgainstAsync(LinesValue sent, Func<Checkpoint?, Task<Reply>> prove)
    {
        var checkpoints = CheckpointsIn(sent);
        var newest = checkpoints.Count > 0 ? checkpoints[^1] : null;
        try
        {
            return await prove(newest);
        }
        catch (InvalidDataException mismatch) when (newest is not null)
        {
            throw new RefusalException(
                "checkpoint.mismatch",
                mismatch.Message,
                "If the checkpoint is this archive's, its ledger has been changed.",
                sent.Name
            );
        }
    }

    private static IReadOnlyList<Checkpoint> CheckpointsIn(LinesValue sent)
    {
        try
        {
            return sent.Text is { } text ? Evidence.CheckpointsIn(text) : [];
        }
        catch (InvalidDataException damage)
        {
            throw new RefusalException("checkpoint.invalid", damage.Message, Help.SendCheckpoint, sent.Name);
        }
    }
}
