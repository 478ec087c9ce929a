using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal sealed class WorkerCommand(ArchiveCommand command)
{
    private readonly Option<string?> _healthFile = command.AddOption(
        "--health-file",
        "FILE",
        "Write this file every 5 seconds while the database and the broker are well."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "worker",
            "Keep watched experiments up to date until stopped. "
                + "With ARCHIVE_BROKER, any number of workers share the jobs.",
            "worker",
            "worker --threads 1 --health-file /tmp/healthy"
        );
        command.AddThreads();
        var handler = new WorkerCommand(command);
        return command.OnRun(handler.RunAsync);
    }

    private async Task<int> RunAsync(CommandContext context)
    {
        var session = await context.OpenToStayAsync();
        await using var worker = await HostWorker.StartAsync(session, context.Get(_healthFile), context.Cancel);
        await context.WaitUntilStoppedAsync();
        return ExitCode.Done;
    }
}
