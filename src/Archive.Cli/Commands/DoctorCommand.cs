using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal static class DoctorCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "doctor",
            "Check the set-up, and say how to mend what is broken. Exit 1 if anything is.",
            "doctor"
        );
        return command.OnCheck(RunAsync);
    }

    private static Task<CheckResult> RunAsync(CommandContext context) =>
        CheckSetup.RunAsync(context.Settings, context.Feedback);
}
