using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class ReplayCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "replay",
            "Make forecasts again from the ledger and compare their bits. Exit 1 if any differs.",
            "replay indpro",
            "replay 3fa9c2"
        );
        var what = command.Takes("EXPERIMENT|ID", "An experiment's name, or one record's id.");
        var allow = command.Option(
            "--allow-external",
            "FILE",
            "Also run the external models that this local experiment file lists."
        );
        command.Threads();
        return command.Checks(async call =>
        {
            var local = call.Get(allow) is { } file ? await call.ExperimentAsync(file, allowsPrograms: true) : null;
            var result = await ReplayRecords.RunAsync(await call.OpenAsync(), call.Get(what), local);
            return new CheckResult(result.Report, result.Passed);
        });
    }
}
