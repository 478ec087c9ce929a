using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Archive.Cli.Parsing;

/// <summary>The usual help, followed by a command's examples or by how to begin.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    private const string GettingStarted = """
        Begin with 'archive demo'. Each command has its own --help, with examples.

        Environment:
          ARCHIVE_HOME      The embedded archive's folder.
          ARCHIVE_DATABASE  A PostgreSQL server to use instead (postgres://... or a connection string).
          ARCHIVE_BROKER    A RabbitMQ server through which workers share jobs (amqp://...).

        Exit codes: 0 done, 1 a check failed, 2 bad input (nothing stored), 3 a service is out of reach.
        """;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var width = Console.IsOutputRedirected ? 160 : Math.Max(60, Console.WindowWidth);
        new HelpAction { MaxWidth = width }.Invoke(parseResult);

        var command = parseResult.CommandResult.Command as ArchiveCommand;
        Console.WriteLine(command is null ? GettingStarted : ExamplesOf(command));
        return ExitCode.Done;
    }

    private static string ExamplesOf(ArchiveCommand command) =>
        "Examples:\n" + string.Join('\n', command.Examples.Select(example => $"  archive {example}"));
}
