using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Store.Embedded;

namespace Archive.Cli.Commands;

internal static class StopCommand
{
    public static ArchiveCommand Create() =>
        new ArchiveCommand("stop", "Stop the embedded PostgreSQL. The next command starts it again.", "stop").Does(
            async call =>
            {
                var wasRunning = await new EmbeddedServer(call.Settings.Home, Messages.Tell).StopAsync();
                Messages.Tell(wasRunning ? "Stopped." : $"No embedded server is running in {call.Settings.Home}.");
                return ExitCode.Done;
            }
        );
}
