using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Analyses;

namespace Archive.Cli.Options;

/// <summary>The options that prepare series for an analysis, in the order in which they apply.</summary>
internal sealed class PreparationOptions(ArchiveCommand command)
{
    private readonly Option<bool> _fill = command.AddFlag(
        "--fill",
        "First bridge gaps of up to three periods with straight lines."
    );
    private readonly Option<string?> _deflate = command.AddOption(
        "--deflate",
        "SERIES",
        "Then divide each series by this price index."
    );
    private readonly Option<string?> _frequency = command.AddOption(
        "--frequency",
        "F",
        "Then average to this frequency."
    );
    private readonly Option<bool> _adjust = command.AddFlag("--adjust", "Then adjust the series that are seasonal.");
    private readonly Option<string?> _transform = command.AddOption(
        "--transform",
        "T",
        "Then transform: lin, chg, ch1, pch, pc1, pca, cch, cca, log, or FRED-MD's 1 to 7."
    );

    public PreparationRequest Read(CommandContext context) =>
        new(
            context.Get(_fill),
            context.Get(_deflate),
            context.GetFrequency(_frequency),
            context.Get(_adjust),
            context.Get(_transform)
        );
}
