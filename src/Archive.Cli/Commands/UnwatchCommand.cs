using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class UnwatchCommand(ArchiveCommand command)
{
    private readonly Argument<string> _experiment = command.AddArgument("EXPERIMENT", "The experiment's name.");

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "unwatch",
            "Stop new releases from bringing an experiment's forecasts.",
            "unwatch indpro"
        );
        var handler = new UnwatchCommand(command);
        return command.OnRun(handler.RunAsync);
    }

    private async Task<int> RunAsync(CommandContext context)
    {
        var name = context.Get(_experiment);
        var session = await context.OpenAsync();
        var wasWatched = await RunExperiment.UnwatchAsync(session, name);
        StandardError.WriteLine(wasWatched ? $"'{name}' is no longer watched." : $"'{name}' was not being watched.");
        return ExitCode.Done;
    }
}
