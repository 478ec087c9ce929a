using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;

namespace Archive.Cli.Options;

/// <summary>The options <c>--from</c> and <c>--to</c>.</summary>
internal sealed class RangeOptions(ArchiveCommand command)
{
    private readonly Option<string?> _from = command.AddOption("--from", "P", "The first period.");
    private readonly Option<string?> _to = command.AddOption("--to", "P", "The last period.");

    public TimePeriod? From(CommandContext context) => context.GetPeriod(_from);

    public TimePeriod? To(CommandContext context) => context.GetPeriod(_to);
}
