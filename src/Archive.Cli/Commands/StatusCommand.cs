using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal static class StatusCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "status",
            "Show the ledger's position, the workers, the work owed and any parked jobs.",
            "status",
            "status --table parked"
        );
        return command.OnAnswer(RunAsync);
    }

    private static async Task<Report> RunAsync(CommandContext context)
    {
        var session = await context.OpenAsync();
        return await ShowStatus.RunAsync(session);
    }
}
