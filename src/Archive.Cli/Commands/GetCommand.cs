using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;

namespace Archive.Cli.Commands;

internal sealed class GetCommand(ArchiveCommand command)
{
    private readonly Argument<string[]> _series = command.AddListArgument(
        "SERIES",
        "Names, or patterns with * and ?. Default: the whole dataset.",
        atLeastOne: false
    );
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _asOf = command.AddAsOf();
    private readonly Option<long?> _at = command.AddAt();
    private readonly Option<string?> _release = command.AddOption(
        "--release",
        "first|N|latest|90d",
        "Each period's first or nth release, or its value that long after its end. Default: latest."
    );
    private readonly RangeOptions _range = new(command);
    private readonly ShapeOptions _shape = new(command);
    private readonly Option<bool> _wide = command.AddFlag("--wide", "A column for each series.");
    private readonly Option<string?> _layout = command.AddOption(
        "--layout",
        string.Join('|', GetRequest.Layouts),
        "Default: long."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "get",
            "Show values as they were known at any moment.",
            "get INDPRO --as-of 2008-10-31",
            "get --dataset fred-md --as-of 2020-03-31 --wide --out panel.csv",
            "get INDPRO --release first --transform pch --from 2019"
        );
        var handler = new GetCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var request = new GetRequest
        {
            Series = context.Get(_series),
            Dataset = context.Get(_dataset),
            AsOf = context.GetMoment(_asOf),
            Release = context.Get(_release),
            From = _range.From(context),
            To = _range.To(context),
            Shape = _shape.Read(context),
            Wide = context.Get(_wide),
            Layout = context.Get(_layout),
        };
        var ledger = await context.OpenForQueryAsync(context.Get(_at));
        return await GetValues.RunAsync(ledger, request);
    }
}
