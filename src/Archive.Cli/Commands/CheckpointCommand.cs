using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Audit;

namespace Archive.Cli.Commands;

internal sealed class CheckpointCommand(ArchiveCommand command)
{
    private readonly Option<string?> _since = command.AddOption(
        "--since",
        "FILE",
        "Add the proof that the ledger has only grown since this checkpoint."
    );
    private readonly ProofOutputOption _output = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "checkpoint",
            "Print a signed statement of all that the ledger holds, to publish or hand over.",
            "checkpoint --out january.txt",
            "checkpoint --since january.txt --out february.txt"
        );
        var handler = new CheckpointCommand(command);
        return command.OnRun(handler.RunAsync);
    }

    private Task<int> RunAsync(CommandContext context) => _output.WriteAsync(context, ProveAsync);

    private async Task<string> ProveAsync(CommandContext context)
    {
        var earlier = context.Get(_since) is { } path ? Evidence.ReadCheckpoint(path) : null;
        var session = await context.OpenAsync();
        Proof proof = earlier is null
            ? await CreateProof.CheckpointAsync(session)
            : await CreateProof.GrowthAsync(session, earlier);
        return proof.Text;
    }
}
