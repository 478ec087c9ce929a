using System.CommandLine;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Parsing;

/// <summary>
/// A command with examples for its help. Arguments and options show in the help in the order added, and one of the
/// <c>On</c> methods ends the declaration.
/// </summary>
internal sealed class ArchiveCommand(string name, string description, params string[] examples)
    : Command(name, description)
{
    public const string ThreadsOption = "--threads";

    /// <summary>Command lines without the leading <c>archive</c>.</summary>
    public IReadOnlyList<string> Examples => examples;

    public Argument<string> AddArgument(string name, string help) =>
        Register(new Argument<string>(name) { Description = help });

    public Argument<string?> AddOptionalArgument(string name, string help) =>
        Register(new Argument<string?>(name) { Description = help, Arity = ArgumentArity.ZeroOrOne });

    public Argument<string[]> AddListArgument(string name, string help, bool atLeastOne)
    {
        var arity = atLeastOne ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;
        return Register(new Argument<string[]>(name) { Description = help, Arity = arity });
    }

    /// <param name="value">What stands for the value in the help, such as WHEN.</param>
    public Option<T> AddOption<T>(string name, string value, string help) =>
        Register(new Option<T>(name) { HelpName = value, Description = help });

    /// <inheritdoc cref="AddOption{T}"/>
    public Option<string?> AddOption(string name, string value, string help) => AddOption<string?>(name, value, help);

    public Option<bool> AddFlag(string name, string help) =>
        Register(new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero });

    public Option<string?> AddDataset() => AddOption("--dataset", "D", "Look for series in this dataset.");

    public Option<string?> AddAsOf() =>
        AddOption(
            "--as-of",
            "WHEN",
            "Use only what had been published by then. A bare date means the end of that day."
        );

    public Option<long?> AddAt() =>
        AddOption<long?>(
            "--at",
            "POSITION",
            "Answer as the ledger stood at this position, whatever was recorded later."
        );

    /// <summary>The value reaches the command through <see cref="CommandContext.Settings"/>.</summary>
    public Option<int?> AddThreads() =>
        AddOption<int?>(ThreadsOption, "N", "How many threads to use. Default: ARCHIVE_THREADS, else all.");

    /// <summary>Sets what the command does; the result is its exit code.</summary>
    public ArchiveCommand OnRun(Func<CommandContext, Task<int>> run)
    {
        SetAction(
            async (parsed, _) =>
            {
                await using var context = new CommandContext(parsed);
                return await run(context);
            }
        );
        return this;
    }

    /// <summary>For a command that shows tables, and so takes --output, --out and --table.</summary>
    public ArchiveCommand OnRunWithOutput(Func<CommandContext, Output, Task<int>> run)
    {
        var format = AddOption("--output", "table|csv|json", "Default: a table on a terminal, CSV in a pipe.");
        var file = AddOption("--out", "FILE", "Write to a .csv, .json, .parquet, .xlsx or .html file.");
        var table = AddOption(
            "--table",
            "NAME",
            "Of several tables, show this one. CSV, JSON and Parquet otherwise hold the first."
        );
        return OnRun(context =>
        {
            var output = new Output(context.Get(format), context.Get(file), context.Get(table))
            {
                Title = Name,
                HasStored = () => context.HasStored,
            };
            return run(context, output);
        });
    }

    /// <summary>For a command that shows a check, and exits with 1 when it does not pass.</summary>
    public ArchiveCommand OnCheck(Func<CommandContext, Task<CheckResult>> check) =>
        OnRunWithOutput(
            async (context, output) =>
            {
                var result = await check(context);
                await output.ShowAsync(result.Report);
                return result.Passed ? ExitCode.Done : ExitCode.CheckFailed;
            }
        );

    /// <summary>For a command that answers with several tables.</summary>
    public ArchiveCommand OnAnswer(Func<CommandContext, Task<Report>> answer) =>
        OnRunWithOutput(
            async (context, output) =>
            {
                await output.ShowAsync(await answer(context));
                return ExitCode.Done;
            }
        );

    /// <summary>For a command that answers with one table.</summary>
    public ArchiveCommand OnAnswer(Func<CommandContext, Task<Table>> answer) =>
        OnRunWithOutput(
            async (context, output) =>
            {
                await output.ShowAsync(await answer(context));
                return ExitCode.Done;
            }
        );

    private Argument<T> Register<T>(Argument<T> argument)
    {
        Arguments.Add(argument);
        return argument;
    }

    private Option<T> Register<T>(Option<T> option)
    {
        Options.Add(option);
        return option;
    }
}
