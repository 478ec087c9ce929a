using System.CommandLine;
using System.CommandLine.Help;
using Archive.Cli.Parsing;

namespace Archive.Cli.Commands;

/// <summary>Every command, in the order of the help.</summary>
internal static class CommandRegistry
{
    public static IReadOnlyList<(string Name, Func<ArchiveCommand> Create)> All { get; } =
    [
        ("demo", DemoCommand.Create),

        ("import", ImportCommand.Create),
        ("pull", PullCommand.Create),
        ("retract", RetractCommand.Create),

        ("series", SeriesCommand.Create),
        ("get", GetCommand.Create),
        ("vintages", VintagesCommand.Create),
        ("history", HistoryCommand.Create),
        ("triangle", TriangleCommand.Create),
        ("diff", DiffCommand.Create),
        ("revisions", RevisionsCommand.Create),

        ("new", NewCommand.Create),
        ("models", ModelsCommand.Create),
        ("run", RunCommands.Run),
        ("watch", RunCommands.Watch),
        ("unwatch", RunCommands.Unwatch),
        ("experiments", StatusCommands.Experiments),
        ("forecasts", ForecastsCommand.Create),
        ("submit", SubmitCommand.Create),
        ("evaluate", EvaluateCommand.Create),
        ("explain", ExplainCommand.Create),
        ("replay", ReplayCommand.Create),

        ("analyze", AnalyzeCommands.Analyze),
        ("analyses", AnalyzeCommands.Analyses),

        ("audit", AuditCommands.Audit),
        ("checkpoint", ProofCommands.Checkpoint),
        ("receipt", ProofCommands.Receipt),
        ("key", ProofCommands.Key),
        ("verify", AuditCommands.Verify),
        ("export", ExportCommands.Export),
        ("restore", ExportCommands.Restore),
        ("rebuild", AuditCommands.Rebuild),

        ("report", ReportCommand.Create),
        ("serve", ServeCommand.Create),
        ("token", TokenCommand.Create),

        ("worker", WorkerCommand.Create),
        ("status", StatusCommands.Status),
        ("retry", StatusCommands.Retry),
        ("stop", StopCommand.Create),
        ("doctor", DoctorCommand.Create),
        ("completion", CompletionCommand.Create),
    ];

    public static bool Has(string name) => All.Any(command => command.Name == name);

    /// <summary>The root, with only the command that the arguments name if they name one, since declaring the others takes time.</summary>
    public static Command Root(string[] arguments)
    {
        var root = new Command("archive", "An archive of economic data vintages, and of forecasts that replay exactly.")
        {
            new HelpOption("--help", "-h") { Action = new HelpWithExamples() },
            new VersionOption(),
        };
        var named = All.Where(command => arguments.Length > 0 && command.Name == arguments[0]).ToArray();
        foreach (var (_, create) in named.Length > 0 ? named : All)
            root.Subcommands.Add(create());
        return root;
    }
}
