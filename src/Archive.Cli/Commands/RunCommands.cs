using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class RunCommands
{
    public static ArchiveCommand Run() =>
        Declare(
            new(
                "run",
                "Register an experiment and record every forecast that it is owed. It resumes where it stopped.",
                "run indpro.toml"
            ),
            watch: false
        );

    public static ArchiveCommand Watch() =>
        Declare(
            new("watch", "As run, and from then on each new release brings its forecasts.", "watch indpro.toml"),
            watch: true
        );

    public static ArchiveCommand Unwatch()
    {
        var command = new ArchiveCommand(
            "unwatch",
            "Stop new releases from bringing an experiment's forecasts.",
            "unwatch indpro"
        );
        var name = command.Takes("EXPERIMENT", "The experiment's name.");
        return command.Does(async call =>
        {
            var wasWatched = await RunExperiment.UnwatchAsync(await call.OpenAsync(), call.Get(name));
            Messages.Tell(
                wasWatched ? $"'{call.Get(name)}' is no longer watched." : $"'{call.Get(name)}' was not being watched."
            );
            return ExitCode.Done;
        });
    }

    private static ArchiveCommand Declare(ArchiveCommand command, bool watch)
    {
        var file = command.Takes("FILE", "An experiment file, in TOML.");
        var allow = watch
            ? null
            : command.Flag(
                "--allow-external",
                "Also run the file's external models: programs, which can do whatever you can."
            );
        command.Threads();
        return command.Checks(async call =>
        {
            var experiment = await call.ExperimentAsync(
                call.Get(file),
                allowsPrograms: allow is not null && call.Get(allow)
            );
            var outcome = await RunExperiment.RunAsync(await call.OpenAsync(), experiment, watch, call.Cancel);
            return new(new([outcome.Table]), Passed: outcome.Parked.Count == 0);
        });
    }
}
