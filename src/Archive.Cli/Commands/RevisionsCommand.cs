using Archive.Cli.Parsing;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Commands;

internal static class RevisionsCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "revisions",
            "Measure a series' revisions, and test whether they are news or noise.",
            "revisions GDPC1 --transform pca",
            "revisions INDPRO PAYEMS --transform pch --final 3 --to 2019",
            "revisions GDPC1 --transform pca --table periods"
        );
        var series = command.TakesMany("SERIES", "Names, or patterns with * and ?.", atLeastOne: true);
        var release = command.Option(
            "--release",
            "first|N",
            "The release that revisions are measured from. Default: first."
        );
        var final = command.Option("--final", "N|latest|2y", "The release that they are measured to. Default: latest.");
        var dataset = command.Dataset();
        var asOf = command.AsOf();
        var at = command.At();
        var range = new RangeOptions(command);
        var shape = new ShapeOptions(command);
        var within = command.Option<int?>(
            "--within",
            "PERCENT",
            "A value has settled once it stays this close to the final one. Default: 20."
        );
        var lags = command.Option<int?>(
            "--lags",
            "N",
            "For the Newey-West errors. Default: by the length of the sample."
        );
        return command.Answers(async call =>
        {
            var request = new RevisionsRequest
            {
                Series = call.Get(series),
                Dataset = call.Get(dataset),
                AsOf = call.Moment(asOf),
                Release = call.Get(release),
                Final = call.Get(final),
                From = range.From(call),
                To = range.To(call),
                Shape = shape.Read(call),
                WithinPercent = call.Get(within),
                Lags = call.Get(lags),
            };
            return RevisionsQuery.Run(await call.DataAsync(request.Series, request.Dataset, call.Get(at)), request);
        });
    }
}
