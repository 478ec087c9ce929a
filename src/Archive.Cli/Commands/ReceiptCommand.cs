using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.UseCases.Audit;

namespace Archive.Cli.Commands;

internal sealed class ReceiptCommand(ArchiveCommand command)
{
    private readonly Argument<string> _id = command.AddArgument("ID", "A forecast's or an analysis' id.");
    private readonly Option<string?> _checkpoint = command.AddOption(
        "--checkpoint",
        "FILE",
        "Prove it against this checkpoint. Default: a new one."
    );
    private readonly ProofOutputOption _output = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "receipt",
            "Print the proof that a forecast is in the ledger, which 'verify' checks anywhere.",
            "receipt 3fa9c2 --out receipt.txt",
            "receipt 3fa9c2 --checkpoint january.txt"
        );
        var handler = new ReceiptCommand(command);
        return command.OnRun(handler.RunAsync);
    }

    private Task<int> RunAsync(CommandContext context) => _output.WriteAsync(context, ProveAsync);

    private async Task<string> ProveAsync(CommandContext context)
    {
        var against = context.Get(_checkpoint) is { } path ? Evidence.ReadCheckpoint(path) : null;
        var session = await context.OpenAsync();
        var receipt = await CreateProof.ReceiptAsync(session, context.Get(_id), against);
        return receipt.Text;
    }
}
