using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;

namespace Archive.Cli.Commands;

internal sealed class RevisionsCommand(ArchiveCommand command)
{
    private readonly Argument<string[]> _series = command.AddListArgument(
        "SERIES",
        "Names, or patterns with * and ?.",
        atLeastOne: true
    );
    private readonly Option<string?> _release = command.AddOption(
        "--release",
        "first|N",
        "The release that revisions are measured from. Default: first."
    );
    private readonly Option<string?> _final = command.AddOption(
        "--final",
        "N|latest|2y",
        "The release that they are measured to. Default: latest."
    );
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _asOf = command.AddAsOf();
    private readonly Option<long?> _at = command.AddAt();
    private readonly RangeOptions _range = new(command);
    private readonly ShapeOptions _shape = new(command);
    private readonly Option<int?> _within = command.AddOption<int?>(
        "--within",
        "PERCENT",
        "A value has settled once it stays this close to the final one. Default: 20."
    );
    private readonly Option<int?> _lags = command.AddOption<int?>(
        "--lags",
        "N",
        "For the Newey-West errors. Default: by the length of the sample."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "revisions",
            "Measure a series' revisions, and test whether they are news or noise.",
            "revisions GDPC1 --transform pca",
            "revisions INDPRO PAYEMS --transform pch --final 3 --to 2019",
            "revisions GDPC1 --transform pca --table periods"
        );
        var handler = new RevisionsCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Report> RunAsync(CommandContext context)
    {
        var request = new RevisionsRequest
        {
            Series = context.Get(_series),
            Dataset = context.Get(_dataset),
            AsOf = context.GetMoment(_asOf),
            Release = context.Get(_release),
            Final = context.Get(_final),
            From = _range.From(context),
            To = _range.To(context),
            Shape = _shape.Read(context),
            WithinPercent = context.Get(_within),
            Lags = context.Get(_lags),
        };
        var ledger = await context.OpenForQueryAsync(context.Get(_at));
        return await MeasureRevisions.RunAsync(ledger, request);
    }
}
