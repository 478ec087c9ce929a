using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;

namespace Archive.Cli.Commands;

internal sealed class DiffCommand(ArchiveCommand command)
{
    private readonly Argument<string> _before = command.AddArgument(
        "BEFORE",
        "A date or a time. A bare date means the end of that day."
    );
    private readonly Argument<string> _after = command.AddArgument("AFTER", "Another.");
    private readonly Argument<string[]> _series = command.AddListArgument(
        "SERIES",
        "Names, or patterns with * and ?. Default: all.",
        atLeastOne: false
    );
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<long?> _at = command.AddAt();
    private readonly RangeOptions _range = new(command);
    private readonly ShapeOptions _shape = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "diff",
            "List what was added, revised and withdrawn between two moments.",
            "diff 2020-03-31 2020-04-30 --dataset fred-md --from 2020",
            "diff 2013-06 2013-08 GDPC1 --transform pca"
        );
        var handler = new DiffCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var request = new DiffRequest(Moment.Parse(context.Get(_before)), Moment.Parse(context.Get(_after)))
        {
            Series = context.Get(_series),
            Dataset = context.Get(_dataset),
            From = _range.From(context),
            To = _range.To(context),
            Shape = _shape.Read(context),
        };
        var ledger = await context.OpenForQueryAsync(context.Get(_at));
        var diff = await CompareVintages.RunAsync(ledger, request);
        return diff.ToTable();
    }
}
