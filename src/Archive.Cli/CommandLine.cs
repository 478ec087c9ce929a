using System.CommandLine;
using Archive.Cli.Commands;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.UseCases.Audit;
using Archive.UseCases.Operations;

namespace Archive.Cli;

/// <summary>Parses a command line, runs it, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] arguments)
    {
        try
        {
            var root = CommandRegistry.Root(arguments);
            var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
            var parsed = root.Parse(WithHelpAsOption(arguments), parsing);
            Usage.Check(parsed, arguments);

            var invocation = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(invocation);
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            StandardError.WriteLine($"error: {message}");
            if (code == ExitCode.Bug && Environment.GetEnvironmentVariable("ARCHIVE_DEBUG") is not null)
                await Console.Error.WriteLineAsync(failure.ToString());

            return code;
        }
    }

    /// <summary>No arguments at all, or the word <c>help</c> first, ask for help too.</summary>
    private static string[] WithHelpAsOption(string[] arguments) =>
        arguments switch
        {
            [] => ["--help"],
            ["help", .. var rest] => [.. rest, "--help"],
            _ => arguments,
        };

    private static (int Code, string Message) Explain(Exception failure) =>
        failure switch
        {
            AggregateException { InnerException: { } inner } => Explain(inner),
            RefusalException refused => (ExitCode.Refused, refused.Refusal.ToString()),
            UnsoundFileException => (ExitCode.CheckFailed, failure.Message),
            OperationCanceledException => (
                ExitCode.Interrupted,
                "Interrupted. What was acknowledged is stored; run the command again to go on."
            ),
            _ when ClassifyFailure.AsOutage(failure) is { } outage => (ExitCode.Unavailable, outage.Message),
            _ when ClassifyFailure.IsDamage(failure) => (
                ExitCode.CheckFailed,
                $"The archive is damaged: {failure.Message.ReplaceLineEndings(" ")} "
                    + "'archive audit' finds the place, and 'archive rebuild' mends projections."
            ),
            _ => (ExitCode.Bug, $"{failure.Message} This is a fault in Archive; set ARCHIVE_DEBUG=1 to see where."),
        };
}
