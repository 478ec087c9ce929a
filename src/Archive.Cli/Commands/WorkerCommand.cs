using Archive.Cli.Parsing;
using Archive.Workers.Hosting;

namespace Archive.Cli.Commands;

internal static class WorkerCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "worker",
            "Keep watched experiments up to date until stopped. With ARCHIVE_BROKER, any number of workers share the jobs.",
            "worker",
            "worker --threads 1 --health-file /tmp/healthy"
        );
        command.Threads();
        var healthFile = command.Option(
            "--health-file",
            "FILE",
            "Write this file every 5 seconds while the database and the broker are well."
        );
        return command.Does(async call =>
        {
            var session = await call.OpenAsync(isBrief: false);
            await using var worker = await WorkerHost.StartWatchingAsync(
                session.Ledger,
                session.Settings.Workers,
                call.Get(healthFile),
                call.Cancel
            );
            await Task.Delay(Timeout.Infinite, call.Cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ExitCode.Done;
        });
    }
}
