using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class ExperimentsCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "experiments",
            "List the experiments, with what each has and is owed.",
            "experiments"
        );
        return command.OnAnswer(RunAsync);
    }

    private static async Task<Table> RunAsync(CommandContext context)
    {
        var session = await context.OpenAsync();
        return ExperimentStatus.ToTable(await ListExperiments.WithStatusAsync(session));
    }
}
