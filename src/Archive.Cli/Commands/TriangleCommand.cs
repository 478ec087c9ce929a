using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;

namespace Archive.Cli.Commands;

internal sealed class TriangleCommand(ArchiveCommand command)
{
    private readonly Argument<string> _series = command.AddArgument("SERIES", "The series.");
    private readonly Option<string?> _since = command.AddOption(
        "--since",
        "WHEN",
        "Leave out the vintages published before then."
    );
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _asOf = command.AddAsOf();
    private readonly Option<long?> _at = command.AddAt();
    private readonly RangeOptions _range = new(command);
    private readonly ShapeOptions _shape = new(command);
    private readonly Option<string?> _layout = command.AddOption(
        "--layout",
        string.Join('|', TriangleRequest.Layouts),
        "Default: wide."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "triangle",
            "Show every vintage of a series: a row for each period, a column for each vintage.",
            "triangle GDPC1 --transform pca --from 2008 --to 2009 --since 2008 --as-of 2010",
            "triangle GDPC1 --layout alfred --out GDPC1.csv"
        );
        var handler = new TriangleCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var request = new TriangleRequest(context.Get(_series))
        {
            Dataset = context.Get(_dataset),
            Since = context.Parse(_since, TriangleRequest.ParseSince),
            AsOf = context.GetMoment(_asOf),
            From = _range.From(context),
            To = _range.To(context),
            Shape = _shape.Read(context),
            Layout = context.Get(_layout),
        };
        var ledger = await context.OpenForQueryAsync(context.Get(_at));
        return await GetTriangle.RunAsync(ledger, request);
    }
}
