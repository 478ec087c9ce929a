using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Audit;

namespace Archive.Cli.Options;

/// <summary>The options that say how closely a check looks at forecasts.</summary>
internal sealed class AuditDepthOptions(ArchiveCommand command)
{
    private readonly Option<bool> _forecasts = command.AddFlag("--forecasts", "List the findings on every forecast.");
    private readonly Option<bool> _replay = command.AddFlag(
        "--replay",
        "Also make every forecast again, and compare its bits. No user's program is run."
    );

    public Option<int?> Threads { get; } = command.AddThreads();

    public AuditDepth Read(CommandContext context) =>
        new() { ListsForecasts = context.Get(_forecasts), Replays = context.Get(_replay) };
}
