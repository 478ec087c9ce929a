using System.CommandLine;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Parsing;

/// <summary>A command with examples for its help, and short ways to declare what it takes and does.</summary>
internal sealed class ArchiveCommand(string name, string description, params string[] examples)
    : Command(name, description)
{
    /// <summary>Command lines without the leading <c>archive</c>.</summary>
    public IReadOnlyList<string> Examples => examples;

    /// <summary>An argument that must be given.</summary>
    public Argument<string> Takes(string name, string help) => Added(new Argument<string>(name) { Description = help });

    public Argument<string?> MayTake(string name, string help) =>
        Added(new Argument<string?>(name) { Description = help, Arity = ArgumentArity.ZeroOrOne });

    public Argument<string[]> TakesMany(string name, string help, bool atLeastOne) =>
        Added(
            new Argument<string[]>(name)
            {
                Description = help,
                Arity = atLeastOne ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore,
            }
        );

    /// <param name="value">What stands for the value in the help, such as WHEN.</param>
    public Option<T> Option<T>(string name, string value, string help) =>
        Added(new Option<T>(name) { HelpName = value, Description = help });

    public Option<string?> Option(string name, string value, string help) => Option<string?>(name, value, help);

    public Option<bool> Flag(string name, string help) =>
        Added(new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero });

    public Option<string?> Dataset() => Option("--dataset", "D", "Look for series in this dataset.");

    public Option<string?> AsOf() =>
        Option("--as-of", "WHEN", "Use only what had been published by then. A bare date means the end of that day.");

    public Option<long?> At() =>
        Option<long?>("--at", "POSITION", "Answer as the ledger stood at this position, whatever was recorded later.");

    public Option<int?> Threads() =>
        Option<int?>("--threads", "N", "How many threads to use. Default: ARCHIVE_THREADS, else all.");

    /// <summary>Sets what the command does; the result is its exit code. Each of these methods ends a command's declaration.</summary>
    public ArchiveCommand Does(Func<CommandContext, Task<int>> work)
    {
        SetAction(
            async (parsed, _) =>
            {
                await using var call = new CommandContext(parsed);
                return await work(call);
            }
        );
        return this;
    }

    /// <summary>As <see cref="Does"/>, for a command that shows tables, and so takes --output, --out and --table.</summary>
    public ArchiveCommand Shows(Func<CommandContext, Output, Task<int>> work)
    {
        var format = Option("--output", "table|csv|json", "Default: a table on a terminal, CSV in a pipe.");
        var file = Option("--out", "FILE", "Write to a .csv, .json, .parquet, .xlsx or .html file.");
        var table = Option(
            "--table",
            "NAME",
            "Of several tables, show this one. CSV, JSON and Parquet otherwise hold the first."
        );
        return Does(call =>
            work(
                call,
                new Output(call.Get(format), call.Get(file), call.Get(table))
                {
                    Title = Name,
                    HasStored = () => call.HasStored,
                }
            )
        );
    }

    /// <summary>A check: exit 1 when it does not pass.</summary>
    public ArchiveCommand Checks(Func<CommandContext, Task<CheckResult>> check) =>
        Shows(
            async (call, output) =>
            {
                var verdict = await check(call);
                await output.ShowAsync(verdict.Report);
                return verdict.Passed ? ExitCode.Done : ExitCode.CheckFailed;
            }
        );

    public ArchiveCommand Answers(Func<CommandContext, Task<Report>> answer) =>
        Checks(async call => new(await answer(call), Passed: true));

    public ArchiveCommand Answers(Func<CommandContext, Task<Table>> answer) =>
        Checks(async call => new(new([await answer(call)]), Passed: true));

    private Argument<T> Added<T>(Argument<T> argument)
    {
        Arguments.Add(argument);
        return argument;
    }

    private Option<T> Added<T>(Option<T> option)
    {
        Options.Add(option);
        return option;
    }
}
