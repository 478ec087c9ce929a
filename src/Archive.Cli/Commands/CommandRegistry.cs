using System.CommandLine;
using System.CommandLine.Help;
using Archive.Cli.Parsing;

namespace Archive.Cli.Commands;

/// <summary>Every command, in the order of the help.</summary>
internal static class CommandRegistry
{
    public static IReadOnlyList<CommandEntry> All { get; } =
    [
        new("demo", DemoCommand.Create),
        new("import", ImportCommand.Create),
        new("pull", PullCommand.Create),
        new("retract", RetractCommand.Create),
        new("series", SeriesCommand.Create),
        new("get", GetCommand.Create),
        new("vintages", VintagesCommand.Create),
        new("history", HistoryCommand.Create),
        new("triangle", TriangleCommand.Create),
        new("diff", DiffCommand.Create),
        new("revisions", RevisionsCommand.Create),
        new("new", NewCommand.Create),
        new("models", ModelsCommand.Create),
        new("run", RunCommands.Run),
        new("watch", RunCommands.Watch),
        new("unwatch", RunCommands.Unwatch),
        new("experiments", StatusCommands.Experiments),
        new("forecasts", ForecastsCommand.Create),
        new("submit", SubmitCommand.Create),
        new("evaluate", EvaluateCommand.Create),
        new("explain", ExplainCommand.Create),
        new("replay", ReplayCommand.Create),
        new("analyze", AnalyzeCommands.Analyze),
        new("analyses", AnalyzeCommands.Analyses),
        new("audit", AuditCommands.Audit),
        new("checkpoint", ProofCommands.Checkpoint),
        new("receipt", ProofCommands.Receipt),
        new("key", ProofCommands.Key),
        new("verify", AuditCommands.Verify),
        new("export", ExportCommands.Export),
        new("restore", ExportCommands.Restore),
        new("rebuild", AuditCommands.Rebuild),
        new("report", ReportCommand.Create),
        new("serve", ServeCommand.Create),
        new("token", TokenCommand.Create),
        new("worker", WorkerCommand.Create),
        new("status", StatusCommands.Status),
        new("retry", StatusCommands.Retry),
        new("stop", StopCommand.Create),
        new("doctor", DoctorCommand.Create),
        new("completion", CompletionCommand.Create),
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

    internal sealed record CommandEntry(string Name, Func<ArchiveCommand> Create);
}
