using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class RestoreCommand(ArchiveCommand command)
{
    private readonly Argument<string> _file = command.AddArgument("FILE", "An export of a whole ledger.");
    private readonly EvidenceOptions _evidence = new(command);
    private readonly MemoryOption _memory = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "restore",
            "Fill an empty archive from an export, with the same hashes: all of it, or nothing.",
            "restore backup.archive --key archive.pem"
        );
        var handler = new RestoreCommand(command);
        return command.OnCheck(handler.RunAsync);
    }

    private Task<CheckResult> RunAsync(CommandContext context)
    {
        var path = context.Get(_file);
        _memory.Apply(context, path);
        return RestoreLedger.RunAsync(context.OpenAsync, path, _evidence.Read(context), context.Cancel);
    }
}
