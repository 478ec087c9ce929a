using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class ReplayCommand(ArchiveCommand command)
{
    private readonly Argument<string> _nameOrId = command.AddArgument(
        "EXPERIMENT|ID",
        "An experiment's name, or one record's id."
    );
    private readonly Option<string?> _allowExternal = command.AddOption(
        "--allow-external",
        "FILE",
        "Also run the external models that this local experiment file lists."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "replay",
            "Make forecasts again from the ledger and compare their bits. Exit 1 if any differs.",
            "replay indpro",
            "replay 3fa9c2"
        );
        var handler = new ReplayCommand(command);
        command.AddThreads();
        return command.OnCheck(handler.RunAsync);
    }

    private async Task<CheckResult> RunAsync(CommandContext context)
    {
        var path = context.Get(_allowExternal);
        var local = path is null ? null : await context.ReadExperimentAsync(path, allowsPrograms: true);
        var session = await context.OpenAsync();
        var replay = await ReplayRecords.RunAsync(session, context.Get(_nameOrId), local);
        return new CheckResult(replay.Report, replay.Passed);
    }
}
