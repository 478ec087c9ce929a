using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Analyses;

namespace Archive.Cli.Commands;

internal sealed class AnalysesCommand(ArchiveCommand command)
{
    private readonly Argument<string> _experiment = command.AddArgument("EXPERIMENT", "The experiment's name.");
    private readonly Option<string?> _name = command.AddOption("--name", "NAME", "Of its analyses, only this one.");
    private readonly Option<bool> _list = command.AddFlag(
        "--list",
        "List the records and their ids, in place of the tables."
    );
    private readonly AnalysisVintageOptions _vintages = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "analyses",
            "Show the analyses that an experiment has recorded, or how they changed across its origins.",
            "analyses coincident-us --as-of 2008-12-31",
            "analyses coincident-us --name indexes --real-time --table calls",
            "analyses coincident-us --list"
        );
        var handler = new AnalysesCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Report> RunAsync(CommandContext context)
    {
        var experiment = context.Get(_experiment);
        var name = context.Get(_name);
        var vintages = _vintages.Read(context);
        var ledger = await context.OpenAtAsync(_vintages.At(context));
        if (context.Get(_list))
            return new Report([await ShowAnalyses.ListAsync(ledger, experiment, name, vintages)]);

        return await ShowAnalyses.RunAsync(ledger, experiment, name, vintages);
    }
}
