using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Analyses;

namespace Archive.Cli.Commands;

/// <summary>Runs the analyses of an experiment file. Each kind of analysis is a subcommand.</summary>
internal sealed class AnalyzeCommand(ArchiveCommand command)
{
    private readonly Argument<string[]> _words = command.AddListArgument(
        "FILE",
        "An experiment file.",
        atLeastOne: false
    );
    private readonly Option<string?> _name = command.AddOption(
        "--name",
        "NAME",
        "With an experiment file in place of a kind, its analyses are run and not recorded; this picks one."
    );
    private readonly AnalysisVintageOptions _vintages = new(command);

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "analyze",
            "Date cycles, build indexes, or test and decompose series, as of any moment or across all vintages.",
            "analyze turning-points INDPRO --as-of 2008-12-31",
            "analyze turning-points INDPRO --real-time",
            "analyze coincident --help",
            "analyze examples/cycles/coincident-us.toml"
        );
        var handler = new AnalyzeCommand(command);
        handler._words.Hidden = true;
        command.AddThreads();
        foreach (var analysis in DescribeAnalyses.All)
            command.Subcommands.Add(AnalyzeKindCommand.Create(analysis));

        return command.OnRunWithOutput(handler.RunAsync);
    }

    /// <summary>Runs the analyses, and shows their tables or writes them as a page.</summary>
    public static async Task<int> ShowAsync(
        CommandContext context,
        Output output,
        AnalysisPlan plan,
        AnalysisVintageOptions options
    )
    {
        var vintages = options.Read(context);
        var ledger = await context.OpenAtAsync(options.At(context));
        if (!output.IsPage)
        {
            await output.ShowAsync(await RunAnalysis.RunAsync(ledger, plan, vintages));
            return ExitCode.Done;
        }

        // A file is passed on without the command that made it, so it says what it is from.
        var (report, position) = await RunAnalysis.ForChartsAsync(ledger, plan, vintages);
        var data = vintages.AsOf is { } asOf ? $"the data as of {asOf}" : "the latest data";
        var first = report.Tables[0];
        var noted = first with { Notes = [$"From {data}, at ledger position {position}.", .. first.Notes] };
        await output.ShowAsync(new Report([noted, .. report.Tables.Skip(1)]));
        return ExitCode.Done;
    }

    private async Task<int> RunAsync(CommandContext context, Output output)
    {
        var file = await context.ReadExperimentAsync(FileAmong(context.Get(_words)));
        var plan = AnalysisPlan.Of(file, context.Get(_name));
        return await ShowAsync(context, output, plan, _vintages);
    }

    /// <summary>Words that name no subcommand are one file, or else a mistake.</summary>
    private static string FileAmong(string[] words)
    {
        if (words.Length == 0)
            throw new RefusalException(
                "usage.invalid",
                "KIND is missing.",
                $"Use one of {string.Join(", ", DescribeAnalyses.Names)}."
            );

        var first = words[0];
        var exists = File.Exists(first);
        if (words.Length == 1 && (exists || first.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)))
            return first;

        if (exists)
            throw new RefusalException("usage.invalid", "A file names its own series.", "Give the file alone.");

        DescribeAnalyses.RequireKind(first);
        return first;
    }
}
