using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class RunCommand(ArchiveCommand command)
{
    private readonly Argument<string> _file = command.AddArgument("FILE", "An experiment file, in TOML.");
    private readonly Option<bool> _allowExternal = command.AddFlag(
        "--allow-external",
        "Also run the file's external models: programs, which can do whatever you can."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "run",
            "Register an experiment and record every forecast that it is owed. It resumes where it stopped.",
            "run indpro.toml"
        );
        var handler = new RunCommand(command);
        command.AddThreads();
        return command.OnCheck(handler.RunAsync);
    }

    private async Task<CheckResult> RunAsync(CommandContext context)
    {
        var experiment = await context.ReadExperimentAsync(
            context.Get(_file),
            allowsPrograms: context.Get(_allowExternal)
        );
        var session = await context.OpenAsync();
        var outcome = await RunExperiment.RunAsync(session, experiment, watch: false, context.Cancel);
        return outcome.ToCheckResult();
    }
}
