using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;

namespace Archive.Cli.Commands;

internal sealed class SeriesCommand(ArchiveCommand command)
{
    private readonly Argument<string?> _text = command.AddOptionalArgument(
        "TEXT",
        "Words to find in names, titles and categories, or a pattern with * and ?."
    );
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _asOf = command.AddAsOf();
    private readonly Option<long?> _at = command.AddAt();

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "series",
            "List or search the series.",
            "series",
            "series cpi --dataset fred-md"
        );
        var handler = new SeriesCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var request = new SeriesRequest
        {
            Text = context.Get(_text),
            Dataset = context.Get(_dataset),
            AsOf = context.GetMoment(_asOf),
        };
        var ledger = await context.OpenForQueryAsync(context.Get(_at));
        return await ListSeries.RunAsync(ledger, request);
    }
}
