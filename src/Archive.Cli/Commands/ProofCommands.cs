using System.CommandLine;
using System.Text;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Audit;

namespace Archive.Cli.Commands;

/// <summary>The commands that print a text to hand over, whose every byte matters.</summary>
internal static class ProofCommands
{
    public static ArchiveCommand Checkpoint()
    {
        var command = new ArchiveCommand(
            "checkpoint",
            "Print a signed statement of all that the ledger holds, to publish or hand over.",
            "checkpoint --out january.txt",
            "checkpoint --since january.txt --out february.txt"
        );
        var since = command.Option(
            "--since",
            "FILE",
            "Add the proof that the ledger has only grown since this checkpoint."
        );
        return Prints(command, async call =>
            Held(call, since) is { } earlier
                ? (await CreateProof.GrowthAsync(await call.OpenAsync(), earlier)).Text
                : (await CreateProof.CheckpointAsync(await call.OpenAsync())).Text
        );
    }

    public static ArchiveCommand Receipt()
    {
        var command = new ArchiveCommand(
            "receipt",
            "Print the proof that a forecast is in the ledger, which 'verify' checks anywhere.",
            "receipt 3fa9c2 --out receipt.txt",
            "receipt 3fa9c2 --checkpoint january.txt"
        );
        var id = command.Takes("ID", "A forecast's or an analysis' id.");
        var checkpoint = command.Option(
            "--checkpoint",
            "FILE",
            "Prove it against this checkpoint. Default: a new one."
        );
        return Prints(command, async call =>
        {
            var against = Held(call, checkpoint);
            return (await CreateProof.ReceiptAsync(await call.OpenAsync(), call.Get(id), against)).Text;
        });
    }

    public static ArchiveCommand Key() =>
        Prints(
            new(
                "key",
                "Print the public half of the key that signs checkpoints, for auditors to pin.",
                "key --out archive.pem"
            ),
            call =>
            {
                var key = CreateProof.PublicKey(call.Settings, new Messages());
                Messages.Tell($"Fingerprint: {key.Fingerprint}");
                return Task.FromResult(key.Pem);
            }
        );

    private static Checkpoint? Held(CommandContext call, Option<string?> option) =>
        call.Get(option) is { } path ? Evidence.Read([path], null).Checkpoints[^1] : null;

    private static ArchiveCommand Prints(ArchiveCommand command, Func<CommandContext, Task<string>> make)
    {
        var file = command.Option("--out", "FILE", "Write it to this file.");
        return command.Does(async call =>
        {
            var path = call.Get(file) is { } given ? OutputFile.Checked(given) : null;
            var bytes = Encoding.ASCII.GetBytes(await make(call));
            if (path is null)
            {
                await using var stdout = Console.OpenStandardOutput();
                await stdout.WriteAsync(bytes);
            }
            else
            {
                if (Path.GetFullPath(path) == Path.GetFullPath(call.Settings.KeyFile))
                    throw new RefusalException("output.exists", "This is the private key.", "Name another file.", path);
                await OutputFile.WriteAsync(path, stream => stream.WriteAsync(bytes).AsTask());
            }
            return ExitCode.Done;
        });
    }
}
