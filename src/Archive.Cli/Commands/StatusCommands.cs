using Archive.Cli.Parsing;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal static class StatusCommands
{
    public static ArchiveCommand Experiments() =>
        new ArchiveCommand(
            "experiments",
            "List the experiments, with what each has and is owed.",
            "experiments"
        ).Answers(async call => await ArchiveStatus.ExperimentsAsync(await call.OpenAsync()));

    public static ArchiveCommand Status() =>
        new ArchiveCommand(
            "status",
            "Show the ledger's position, the workers, the work owed and any parked jobs.",
            "status",
            "status --table parked"
        ).Answers(async call => await ArchiveStatus.StatusAsync(await call.OpenAsync()));

    public static ArchiveCommand Retry()
    {
        var command = new ArchiveCommand(
            "retry",
            "Run parked jobs again. Exit 1 if any is parked again.",
            "retry",
            "retry indpro"
        );
        var name = command.MayTake("EXPERIMENT", "Only this experiment's.");
        return command.Checks(async call =>
            await RetryJobs.RunAsync(await call.OpenAsync(), call.Get(name), call.Cancel)
        );
    }
}
