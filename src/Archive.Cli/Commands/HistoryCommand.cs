using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;

namespace Archive.Cli.Commands;

internal sealed class HistoryCommand(ArchiveCommand command)
{
    private readonly Argument<string> _series = command.AddArgument("SERIES", "The series.");
    private readonly Argument<string> _period = command.AddArgument(
        "PERIOD",
        "Such as 2020, 2020-Q2, 2020-05 or 2020-05-29."
    );
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _asOf = command.AddAsOf();
    private readonly Option<long?> _at = command.AddAt();
    private readonly ShapeOptions _shape = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "history",
            "Show how one period's value changed from vintage to vintage.",
            "history INDPRO 2008-09",
            "history GDPC1 2008-Q4 --transform pca"
        );
        var handler = new HistoryCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var request = new HistoryRequest(context.Get(_series), TimePeriod.Parse(context.Get(_period)))
        {
            Dataset = context.Get(_dataset),
            AsOf = context.GetMoment(_asOf),
            Shape = _shape.Read(context),
        };
        var ledger = await context.OpenForQueryAsync(context.Get(_at));
        return await GetHistory.RunAsync(ledger, request);
    }
}
