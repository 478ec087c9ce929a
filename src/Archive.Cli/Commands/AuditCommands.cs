using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Audit;

namespace Archive.Cli.Commands;

internal static class AuditCommands
{
    public static ArchiveCommand Audit()
    {
        var command = new ArchiveCommand(
            "audit",
            "Check every entry and projection, and report how each forecast was made. Exit 1 at the first bad entry.",
            "audit",
            "audit --checkpoint january.txt --key archive.pem",
            "audit indpro --replay"
        );
        var subject = command.MayTake(
            "EXPERIMENT|ID",
            "List the findings on this experiment's forecasts, or on this one forecast."
        );
        var evidence = new EvidenceOptions(command);
        var scrutiny = new AuditDepthOptions(command);
        return command.Checks(async call =>
        {
            var request = new AuditRequest
            {
                Subject = call.Get(subject),
                Evidence = evidence.Read(call),
                Depth = scrutiny.Read(call),
            };
            return await AuditLedger.AuditAsync(await call.OpenAsync(), request);
        });
    }

    public static ArchiveCommand Verify()
    {
        var command = new ArchiveCommand(
            "verify",
            "Check an export, a receipt, a checkpoint or a proof of growth, with no database and no network. Exit 1 if any byte has changed.",
            "verify receipt.txt --key archive.pem",
            "verify indpro.archive --replay --evaluate",
            "verify backup.archive --checkpoint january.txt"
        );
        var file = command.Takes("FILE", "The file to check.");
        var evidence = new EvidenceOptions(command);
        var scrutiny = new AuditDepthOptions(command);
        var memory = new MemoryOption(command);
        var evaluate = command.Flag(
            "--evaluate",
            "Score an export's forecasts against the releases that it holds, as 'evaluate' does."
        );
        var truth = command.Option(
            "--truth",
            "first|N|latest|90d",
            "As --evaluate, against this outcome. Default: first."
        );
        return command.Checks(call =>
        {
            memory.Apply(call, call.Get(file));
            var asked = scrutiny.Read(call) with
            {
                Scores = call.Get(evaluate) || call.Get(truth) is not null ? new() { Truth = call.Get(truth) } : null,
            };
            return VerifyFile.RunAsync(
                call.Get(file),
                evidence.Read(call),
                asked,
                call.Settings.Threads,
                new Messages()
            );
        });
    }

    public static ArchiveCommand Rebuild() =>
        new ArchiveCommand("rebuild", "Make the projections again from the events alone.", "rebuild").Checks(
            async call => await AuditLedger.RebuildAsync(await call.OpenAsync())
        );
}
