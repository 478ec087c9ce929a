using Archive.Cli.Parsing;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Commands;

internal static class GetCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "get",
            "Show values as they were known at any moment.",
            "get INDPRO --as-of 2008-10-31",
            "get --dataset fred-md --as-of 2020-03-31 --wide --out panel.csv",
            "get INDPRO --release first --transform pch --from 2019"
        );
        var series = command.TakesMany(
            "SERIES",
            "Names, or patterns with * and ?. Default: the whole dataset.",
            atLeastOne: false
        );
        var dataset = command.Dataset();
        var asOf = command.AsOf();
        var at = command.At();
        var release = command.Option(
            "--release",
            "first|N|latest|90d",
            "Each period's first or nth release, or its value that long after its end. Default: latest."
        );
        var range = new RangeOptions(command);
        var shape = new ShapeOptions(command);
        var wide = command.Flag("--wide", "A column for each series.");
        var layout = command.Option("--layout", string.Join('|', GetRequest.Layouts), "Default: long.");
        return command.Answers(async call =>
        {
            var request = new GetRequest
            {
                Series = call.Get(series),
                Dataset = call.Get(dataset),
                AsOf = call.Moment(asOf),
                Release = call.Get(release),
                From = range.From(call),
                To = range.To(call),
                Shape = shape.Read(call),
                Wide = call.Get(wide),
                Layout = call.Get(layout),
            };
            return GetQuery.Run(
                await call.DataAsync(request.Series, request.Dataset, call.Get(at), request.AsOf),
                request
            );
        });
    }
}
