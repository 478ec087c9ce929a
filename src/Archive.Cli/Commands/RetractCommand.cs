using System.CommandLine;
using System.Globalization;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Data;

namespace Archive.Cli.Commands;

internal sealed class RetractCommand(ArchiveCommand command)
{
    private readonly Argument<string> _positions = command.AddArgument(
        "POSITION",
        "The release's ledger position, as 'vintages' shows it, or a range such as 42-60."
    );
    private readonly Option<string?> _reason = command.AddOption("--reason", "TEXT", "Why.");

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "retract",
            "Take a mistaken release out of later answers. The ledger keeps it, with your reason.",
            "retract 42 --reason \"wrong file\"",
            "retract 42-60 --reason \"imported with the wrong delay\""
        );
        var handler = new RetractCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Report> RunAsync(CommandContext context)
    {
        var (first, last) = ParseRange(context.Get(_positions));
        var session = await context.OpenAsync();
        return await RetractReleases.RunAsync(session, first, last, context.Get(_reason) ?? "");
    }

    private static (long First, long Last) ParseRange(string text)
    {
        var ends = text.Split('-');
        if (ends.Length <= 2 && TryParsePosition(ends[0], out var first) && TryParsePosition(ends[^1], out var last))
            return (first, last);

        throw new RefusalException("usage.invalid", $"'{text}' is not a position.", "Write it as 42 or 42-60.");
    }

    private static bool TryParsePosition(string text, out long position) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out position);
}
