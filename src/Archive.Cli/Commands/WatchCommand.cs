using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class WatchCommand(ArchiveCommand command)
{
    private readonly Argument<string> _file = command.AddArgument("FILE", "An experiment file, in TOML.");

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "watch",
            "As run, and from then on each new release brings its forecasts.",
            "watch indpro.toml"
        );
        var handler = new WatchCommand(command);
        command.AddThreads();
        return command.OnCheck(handler.RunAsync);
    }

    private async Task<CheckResult> RunAsync(CommandContext context)
    {
        var experiment = await context.ReadExperimentAsync(context.Get(_file));
        var session = await context.OpenAsync();
        var outcome = await RunExperiment.RunAsync(session, experiment, watch: true, context.Cancel);
        return outcome.ToCheckResult();
    }
}
