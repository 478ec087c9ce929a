using Archive.Cli.Parsing;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Commands;

internal static class SeriesCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "series",
            "List or search the series.",
            "series",
            "series cpi --dataset fred-md"
        );
        var text = command.MayTake("TEXT", "Words to find in names, titles and categories, or a pattern with * and ?.");
        var dataset = command.Dataset();
        var asOf = command.AsOf();
        var at = command.At();
        return command.Answers(async call =>
        {
            var request = new SeriesRequest
            {
                Text = call.Get(text),
                Dataset = call.Get(dataset),
                AsOf = call.Moment(asOf),
            };
            return SeriesQuery.Run(await call.DataAsync([], request.Dataset, call.Get(at)), request);
        });
    }
}
