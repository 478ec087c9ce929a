using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Commands;

internal static class HistoryCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "history",
            "Show how one period's value changed from vintage to vintage.",
            "history INDPRO 2008-09",
            "history GDPC1 2008-Q4 --transform pca"
        );
        var series = command.Takes("SERIES", "The series.");
        var period = command.Takes("PERIOD", "Such as 2020, 2020-Q2, 2020-05 or 2020-05-29.");
        var dataset = command.Dataset();
        var asOf = command.AsOf();
        var at = command.At();
        var shape = new ShapeOptions(command);
        return command.Answers(async call =>
        {
            var request = new HistoryRequest(call.Get(series), TimePeriod.Parse(call.Get(period)))
            {
                Dataset = call.Get(dataset),
                AsOf = call.Moment(asOf),
                Shape = shape.Read(call),
            };
            return HistoryQuery.Run(await call.DataAsync([request.Series], request.Dataset, call.Get(at)), request);
        });
    }
}
