using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Queries.Contracts;

namespace Archive.Cli.Options;

/// <summary>The options that convert and transform each vintage before it is shown.</summary>
internal sealed class ShapeOptions(ArchiveCommand command)
{
    private readonly Option<string?> _transform = command.AddOption(
        "--transform",
        "T",
        "lin, chg, ch1, pch, pc1, pca, cch, cca, log, FRED-MD's 1 to 7, or 'own' for each series' own code. "
            + "Computed within one vintage."
    );
    private readonly Option<string?> _frequency = command.AddOption(
        "--frequency",
        "F",
        "First convert to weekly, monthly, quarterly, semiannual or annual."
    );
    private readonly Option<string?> _aggregation = command.AddOption(
        "--aggregation",
        "avg|sum|eop",
        "How to convert. Default: avg."
    );

    public Shape Read(CommandContext context) =>
        Shape.Of(context.Get(_transform), context.Get(_frequency), context.Get(_aggregation));
}
