using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class AuditCommand(ArchiveCommand command)
{
    private readonly Argument<string?> _subject = command.AddOptionalArgument(
        "EXPERIMENT|ID",
        "List the findings on this experiment's forecasts, or on this one forecast."
    );
    private readonly EvidenceOptions _evidence = new(command);
    private readonly AuditDepthOptions _depth = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "audit",
            "Check every entry and projection, and report how each forecast was made. Exit 1 at the first bad entry.",
            "audit",
            "audit --checkpoint january.txt --key archive.pem",
            "audit indpro --replay"
        );
        var handler = new AuditCommand(command);
        return command.OnCheck(handler.RunAsync);
    }

    private async Task<CheckResult> RunAsync(CommandContext context)
    {
        var request = new AuditRequest
        {
            Subject = context.Get(_subject),
            Evidence = _evidence.Read(context),
            Depth = _depth.Read(context),
        };
        var session = await context.OpenAsync();
        return await AuditLedger.AuditAsync(session, request);
    }
}
