using System.Globalization;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Data;

namespace Archive.Cli.Commands;

internal static class RetractCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "retract",
            "Take a mistaken release out of later answers. The ledger keeps it, with your reason.",
            "retract 42 --reason \"wrong file\"",
            "retract 42-60 --reason \"imported with the wrong delay\""
        );
        var positions = command.Takes(
            "POSITION",
            "The release's ledger position, as 'vintages' shows it, or a range such as 42-60."
        );
        var reason = command.Option("--reason", "TEXT", "Why.");
        return command.Answers(async call =>
        {
            var ends = call.Get(positions)
                .Split('-')
                .Select(end =>
                    long.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var position)
                        ? position
                        : -1
                )
                .ToArray();
            if (ends.Length > 2 || ends.Contains(-1))
                throw new RefusalException(
                    "usage.invalid",
                    $"'{call.Get(positions)}' is not a position.",
                    "Write it as 42 or 42-60."
                );
            return await RetractReleases.RunAsync(await call.OpenAsync(), ends[0], ends[^1], call.Get(reason) ?? "");
        });
    }
}
