using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Audit;

namespace Archive.Cli.Commands;

internal sealed class ExportCommand(ArchiveCommand command)
{
    private readonly Argument<string> _file = command.AddArgument("FILE", "The file to write.");
    private readonly Option<string?> _experiment = command.AddOption("--experiment", "NAME", "Only this experiment.");
    private readonly Option<string[]> _checkpoints = command.AddOption<string[]>(
        "--checkpoint",
        "FILE",
        "An earlier checkpoint with which the file will be compared. May be repeated."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "export",
            "Write the whole ledger, or one experiment with the releases that it needs, as one signed file.",
            "export backup.archive",
            "export indpro.archive --experiment indpro"
        );
        var handler = new ExportCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var path = context.Get(_file);
        OutputFile.Check(path);
        ProofFile.CheckReplaceable(path);
        var held = Evidence.Read(context.Get(_checkpoints) ?? [], key: null).Checkpoints;

        var session = await context.OpenAsync();
        Table? summary = null;
        await OutputFile.WriteAsync(path, async stream =>
        {
            summary = await ExportLedger.RunAsync(session, stream, context.Get(_experiment), held, context.Cancel);

            // It may be the only backup, and is about to take an older one's name.
            (stream as FileStream)?.Flush(flushToDisk: true);
        });
        return summary!;
    }
}
