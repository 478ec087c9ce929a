using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Audit;

namespace Archive.Cli.Commands;

internal static class ExportCommands
{
    public static ArchiveCommand Export()
    {
        var command = new ArchiveCommand(
            "export",
            "Write the whole ledger, or one experiment with the releases that it needs, as one signed file.",
            "export backup.archive",
            "export indpro.archive --experiment indpro"
        );
        var file = command.Takes("FILE", "The file to write.");
        var experiment = command.Option("--experiment", "NAME", "Only this experiment.");
        var checkpoints = command.Option<string[]>(
            "--checkpoint",
            "FILE",
            "An earlier checkpoint with which the file will be compared. May be repeated."
        );
        return command.Answers(async call =>
        {
            var path = ProofFile.ForExport(OutputFile.Checked(call.Get(file)));
            var held = Evidence.Read(call.Get(checkpoints) ?? [], null).Checkpoints;
            var session = await call.OpenAsync();
            Table? summary = null;
            await OutputFile.WriteAsync(path, async stream =>
            {
                summary = await ExportLedger.RunAsync(session, stream, call.Get(experiment), held, call.Cancel);
                // It may be the only backup, and is about to take an older one's name.
                (stream as FileStream)?.Flush(flushToDisk: true);
            });
            return summary!;
        });
    }

    public static ArchiveCommand Restore()
    {
        var command = new ArchiveCommand(
            "restore",
            "Fill an empty archive from an export, with the same hashes: all of it, or nothing.",
            "restore backup.archive --key archive.pem"
        );
        var file = command.Takes("FILE", "An export of a whole ledger.");
        var evidence = new EvidenceOptions(command);
        var memory = new MemoryOption(command);
        return command.Checks(call =>
        {
            memory.Apply(call, call.Get(file));
            return RestoreLedger.RunAsync(() => call.OpenAsync(), call.Get(file), evidence.Read(call), call.Cancel);
        });
    }
}
