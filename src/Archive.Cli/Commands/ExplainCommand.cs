using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class ExplainCommand(ArchiveCommand command)
{
    private readonly Argument<string> _id = command.AddArgument(
        "ID",
        "The forecast's id, or its first six or more characters."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "explain",
            "Show a forecast's inputs, what drove it, and what changed since the one before.",
            "explain 3fa9c2",
            "explain 3fa9c2 --out why.xlsx"
        );
        var handler = new ExplainCommand(command);
        command.AddThreads();
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Report> RunAsync(CommandContext context)
    {
        var ledger = await context.OpenAtAsync(at: null);
        return await ExplainRecord.RunAsync(ledger, context.Get(_id));
    }
}
