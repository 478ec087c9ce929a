using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Commands;

internal static class DiffCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "diff",
            "List what was added, revised and withdrawn between two moments.",
            "diff 2020-03-31 2020-04-30 --dataset fred-md --from 2020",
            "diff 2013-06 2013-08 GDPC1 --transform pca"
        );
        var before = command.Takes("BEFORE", "A date or a time. A bare date means the end of that day.");
        var after = command.Takes("AFTER", "Another.");
        var series = command.TakesMany("SERIES", "Names, or patterns with * and ?. Default: all.", atLeastOne: false);
        var dataset = command.Dataset();
        var at = command.At();
        var range = new RangeOptions(command);
        var shape = new ShapeOptions(command);
        return command.Answers(async call =>
        {
            var request = new DiffRequest(Moment.Parse(call.Get(before)), Moment.Parse(call.Get(after)))
            {
                Series = call.Get(series),
                Dataset = call.Get(dataset),
                From = range.From(call),
                To = range.To(call),
                Shape = shape.Read(call),
            };
            return DiffQuery.Run(await call.DataAsync(request.Series, request.Dataset, call.Get(at)), request);
        });
    }
}
