using System.CommandLine;
using System.CommandLine.Parsing;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.UseCases.Analyses;

namespace Archive.Cli.Commands;

/// <summary>The subcommand of <c>analyze</c> for one kind of analysis, with its settings as options.</summary>
internal sealed class AnalyzeKindCommand(ArchiveCommand command, AnalysisDescription analysis)
{
    private readonly Argument<string[]> _series = command.AddListArgument("SERIES", analysis.Takes, atLeastOne: true);
    private readonly SettingOptions _settings = new(command, analysis.Settings);
    private readonly PreparationOptions _preparation = new(command);
    private readonly Option<string?> _dataset = command.AddDataset();
    private readonly AnalysisVintageOptions _vintages = new(command);

    public static ArchiveCommand Create(AnalysisDescription analysis)
    {
        var example = $"analyze {analysis.Kind} {analysis.Example}";
        var command = new ArchiveCommand(analysis.Kind, analysis.Summary, example);
        var handler = new AnalyzeKindCommand(command, analysis);
        command.AddThreads();
        command.Validators.Add(handler.RequireKindFirst);
        return command.OnRunWithOutput(handler.RunAsync);
    }

    private Task<int> RunAsync(CommandContext context, Output output)
    {
        var plan = AnalysisPlan.Of(
            analysis.Kind,
            context.Get(_series),
            _settings.Read(context),
            _preparation.Read(context),
            context.Get(_dataset)
        );
        return AnalyzeCommand.ShowAsync(context, output, plan, _vintages);
    }

    /// <summary>The parser would hand what stands before the kind to 'analyze', where nothing reads it.</summary>
    private void RequireKindFirst(CommandResult result)
    {
        var parent = (CommandResult)result.Parent!;
        if (parent.Children.Any(WasTyped))
            result.AddError($"The kind comes first: 'analyze {analysis.Kind}', then the series and the options.");
    }

    private static bool WasTyped(SymbolResult symbol) =>
        symbol is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 };
}
