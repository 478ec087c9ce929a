using Archive.Cli.Parsing;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Commands;

internal static class VintagesCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "vintages",
            "List a series' vintages, with what each added, revised and withdrew.",
            "vintages INDPRO"
        );
        var series = command.Takes("SERIES", "The series.");
        var dataset = command.Dataset();
        var asOf = command.AsOf();
        var at = command.At();
        return command.Answers(async call =>
        {
            var request = new VintagesRequest(call.Get(series))
            {
                Dataset = call.Get(dataset),
                AsOf = call.Moment(asOf),
            };
            return VintagesQuery.Run(await call.DataAsync([request.Series], request.Dataset, call.Get(at)), request);
        });
    }
}
