using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Analyses;

namespace Archive.Cli.Options;

/// <summary>The options that say which vintages an analysis is asked about.</summary>
internal sealed class AnalysisVintageOptions(ArchiveCommand command)
{
    private readonly Option<string?> _asOf = command.AddAsOf();
    private readonly Option<long?> _at = command.AddAt();
    private readonly Option<bool> _realTime = command.AddFlag(
        "--real-time",
        "Go through every vintage: when each turning point was called, and how far first estimates were from the last."
    );
    private readonly Option<string?> _since = command.AddOption(
        "--since",
        "WHEN",
        "With --real-time, the first vintage."
    );

    public long? At(CommandContext context) => context.Get(_at);

    public AnalysisVintages Read(CommandContext context) =>
        new AnalysisVintages(context.GetMoment(_asOf), context.Get(_realTime), context.GetMoment(_since)).Checked();
}
