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
        new("run", RunCommand.Create),
        new("watch", WatchCommand.Create),
        new("unwatch", UnwatchCommand.Create),
        new("experiments", ExperimentsCommand.Create),
        new("forecasts", ForecastsCommand.Create),
        new("submit", SubmitCommand.Create),
        new("evaluate", EvaluateCommand.Create),
        new("explain", ExplainCommand.Create),
        new("replay", ReplayCommand.Create),
        new("analyze", AnalyzeCommand.Create),
        new("analyses", AnalysesCommand.Create),
        new("audit", AuditCommand.Create),
        new("checkpoint", CheckpointCommand.Create),
        new("receipt", ReceiptCommand.Create),
        new("key", KeyCommand.Create),
        new("verify", VerifyCommand.Create),
        new("export", ExportCommand.Create),
        new("restore", RestoreCommand.Create),
        new("rebuild", RebuildCommand.Create),
        new("report", ReportCommand.Create),
        new("serve", ServeCommand.Create),
        new("token", TokenCommand.Create),
        new("worker", WorkerCommand.Create),
        new("status", StatusCommand.Create),
        new("retry", RetryCommand.Create),
        new("stop", StopCommand.Create),
        new("doctor", DoctorCommand.Create),
        new("completion", CompletionCommand.Create),
    ];

    public static bool Has(string name) => All.Any(command => command.Name == name);

    /// <summary>
    /// The root command. Where the arguments name a command it has only that one, since declaring all takes time.
    /// </summary>
    public static Command Root(string[] arguments)
    {
        var root = new Command("archive", "An archive of economic data vintages, and of forecasts that replay exactly.")
        {
            new HelpOption("--help", "-h") { Action = new HelpWithExamples() },
            new VersionOption(),
        };

        var name = arguments.FirstOrDefault();
        var named = All.FirstOrDefault(command => command.Name == name);
        foreach (var command in named is null ? All : [named])
            root.Subcommands.Add(command.Create());

        return root;
    }

    internal sealed record CommandEntry(string Name, Func<ArchiveCommand> Create);
}
