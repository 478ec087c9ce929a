using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class ExplainCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "explain",
            "Show a forecast's inputs, what drove it, and what changed since the one before.",
            "explain 3fa9c2",
            "explain 3fa9c2 --out why.xlsx"
        );
        var id = command.Takes("ID", "The forecast's id, or its first six or more characters.");
        command.Threads();
        return command.Answers(async call => await ExplainRecord.RunAsync(await call.OpenAsync(), call.Get(id)));
    }
}
