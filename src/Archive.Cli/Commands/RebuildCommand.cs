using Archive.Cli.Parsing;
using Archive.UseCases.Audit;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class RebuildCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand("rebuild", "Make the projections again from the events alone.", "rebuild");
        return command.OnCheck(RunAsync);
    }

    private static async Task<CheckResult> RunAsync(CommandContext context)
    {
        var session = await context.OpenAsync();
        return await AuditLedger.RebuildAsync(session);
    }
}
