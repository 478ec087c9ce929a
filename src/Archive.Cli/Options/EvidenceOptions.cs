using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Audit;

namespace Archive.Cli.Options;

/// <summary>The options by which an auditor brings checkpoints and a key.</summary>
internal sealed class EvidenceOptions(ArchiveCommand command)
{
    private readonly Option<string[]> _checkpoints = command.AddOption<string[]>(
        "--checkpoint",
        "FILE",
        "Require that the ledger has only grown since this checkpoint, receipt or export. May be repeated."
    );
    private readonly Option<string?> _key = command.AddOption(
        "--key",
        "FILE|FINGERPRINT",
        "Accept only this public key's signatures."
    );

    public Evidence Read(CommandContext context) => Evidence.Read(context.Get(_checkpoints) ?? [], context.Get(_key));
}
