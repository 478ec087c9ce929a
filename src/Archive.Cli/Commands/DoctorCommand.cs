using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal static class DoctorCommand
{
    public static ArchiveCommand Create() =>
        new ArchiveCommand(
            "doctor",
            "Check the set-up, and say how to mend what is broken. Exit 1 if anything is.",
            "doctor"
        ).Checks(call => Doctor.ExamineAsync(call.Settings, new Messages()));
}
