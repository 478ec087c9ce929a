using Archive.Cli.Parsing;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Commands;

internal static class TriangleCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "triangle",
            "Show every vintage of a series: a row for each period, a column for each vintage.",
            "triangle GDPC1 --transform pca --from 2008 --to 2009 --since 2008 --as-of 2010",
            "triangle GDPC1 --layout alfred --out GDPC1.csv"
        );
        var series = command.Takes("SERIES", "The series.");
        var since = command.Option("--since", "WHEN", "Leave out the vintages published before then.");
        var dataset = command.Dataset();
        var asOf = command.AsOf();
        var at = command.At();
        var range = new RangeOptions(command);
        var shape = new ShapeOptions(command);
        var layout = command.Option("--layout", string.Join('|', TriangleRequest.Layouts), "Default: wide.");
        return command.Answers(async call =>
        {
            var request = new TriangleRequest(call.Get(series))
            {
                Dataset = call.Get(dataset),
                Since = call.Read(since, TriangleRequest.ParseSince),
                AsOf = call.Moment(asOf),
                From = range.From(call),
                To = range.To(call),
                Shape = shape.Read(call),
                Layout = call.Get(layout),
            };
            return TriangleQuery.Run(await call.DataAsync([request.Series], request.Dataset, call.Get(at)), request);
        });
    }
}
