using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Queries.Contracts;
using Archive.UseCases.Vintages;

namespace Archive.Cli.Commands;

internal sealed class VintagesCommand(ArchiveCommand command)
{
    private readonly Argument<string> _series = command.AddArgument("SERIES", "The series.");
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly Option<string?> _asOf = command.AddAsOf();
    private readonly Option<long?> _at = command.AddAt();

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "vintages",
            "List a series' vintages, with what each added, revised and withdrew.",
            "vintages INDPRO"
        );
        var handler = new VintagesCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Table> RunAsync(CommandContext context)
    {
        var request = new VintagesRequest(context.Get(_series))
        {
            Dataset = context.Get(_dataset),
            AsOf = context.GetMoment(_asOf),
        };
        var ledger = await context.OpenForQueryAsync(context.Get(_at));
        var vintages = await ListVintages.RunAsync(ledger, request);
        return vintages.ToTable();
    }
}
