using System.CommandLine;
using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.Cli.Parsing;

/// <summary>The options <c>--from</c> and <c>--to</c>.</summary>
internal sealed class RangeOptions(ArchiveCommand command)
{
    private readonly Option<string?> _from = command.Option("--from", "P", "The first period.");
    private readonly Option<string?> _to = command.Option("--to", "P", "The last period.");

    public TimePeriod? From(CommandContext call) => call.Period(_from);

    public TimePeriod? To(CommandContext call) => call.Period(_to);
}

/// <summary>The options that convert and transform each vintage before it is shown.</summary>
internal sealed class ShapeOptions(ArchiveCommand command)
{
    private readonly Option<string?> _transform = command.Option(
        "--transform",
        "T",
        "lin, chg, ch1, pch, pc1, pca, cch, cca, log, FRED-MD's 1 to 7, or 'own' for each series' own code. Computed within one vintage."
    );
    private readonly Option<string?> _frequency = command.Option(
        "--frequency",
        "F",
        "First convert to weekly, monthly, quarterly, semiannual or annual."
    );
    private readonly Option<string?> _aggregation = command.Option(
        "--aggregation",
        "avg|sum|eop",
        "How to convert. Default: avg."
    );

    public Shape Read(CommandContext call) =>
        Shape.Of(call.Get(_transform), call.Get(_frequency), call.Get(_aggregation));
}
