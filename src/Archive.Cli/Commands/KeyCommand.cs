using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Audit;

namespace Archive.Cli.Commands;

internal sealed class KeyCommand(ArchiveCommand command)
{
    private readonly ProofOutputOption _output = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "key",
            "Print the public half of the key that signs checkpoints, for auditors to pin.",
            "key --out archive.pem"
        );
        var handler = new KeyCommand(command);
        return command.OnRun(handler.RunAsync);
    }

    private Task<int> RunAsync(CommandContext context) => _output.WriteAsync(context, ReadKeyAsync);

    private static Task<string> ReadKeyAsync(CommandContext context)
    {
        var key = CreateProof.PublicKey(context.Settings, context.Feedback);
        StandardError.WriteLine($"Fingerprint: {key.Fingerprint}");
        return Task.FromResult(key.Pem);
    }
}
