using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal static class StopCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "stop",
            "Stop the embedded PostgreSQL. The next command starts it again.",
            "stop"
        );
        return command.OnRun(RunAsync);
    }

    private static async Task<int> RunAsync(CommandContext context)
    {
        var wasRunning = await StopServer.RunAsync(context.Settings, context.Feedback);
        StandardError.WriteLine(wasRunning ? "Stopped." : $"No embedded server is running in {context.Settings.Home}.");
        return ExitCode.Done;
    }
}
