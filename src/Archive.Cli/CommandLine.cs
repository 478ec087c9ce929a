using System.CommandLine;
using Archive.Cli.Commands;
using Archive.Cli.Parsing;
using Archive.Cli.Terminal;
using Archive.Core;
using Archive.Store.Connections;
using Archive.UseCases.Audit;

namespace Archive.Cli;

/// <summary>Parses a command line, runs it, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] arguments)
    {
        try
        {
            var root = CommandRegistry.Root(arguments);
            var parsed = root.Parse(
                arguments.Length == 0 ? ["--help"]
                    : arguments is ["help", .. var rest] ? [.. rest, "--help"]
                    : arguments,
                new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
            );
            Usage.Check(parsed, arguments);
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
            );
        }
        catch (Exception failure)
        {
            var (code, message) = Explain(failure);
            if (message is not null)
                Messages.Tell($"error: {message}");
            if (code == ExitCode.Bug && Environment.GetEnvironmentVariable("ARCHIVE_DEBUG") is not null)
                await Console.Error.WriteLineAsync(failure.ToString());
            return code;
        }
    }

    private static (int Code, string? Message) Explain(Exception failure) =>
        failure switch
        {
            AggregateException { InnerException: { } inner } => Explain(inner),
            RefusalException refused => (ExitCode.Refused, refused.Refusal.ToString()),
            UnsoundFileException => (ExitCode.CheckFailed, failure.Message),
            OperationCanceledException => (
                ExitCode.Interrupted,
                "Interrupted. What was acknowledged is stored; run the command again to go on."
            ),
            _ when Outages.Describe(failure) is { } outage => (ExitCode.Unavailable, outage.Message),
            _ when Outages.IsDamage(failure) => (
                ExitCode.CheckFailed,
                $"The archive is damaged: {failure.Message.ReplaceLineEndings(" ")} 'archive audit' finds the place, and 'archive rebuild' mends projections."
            ),
            _ => (ExitCode.Bug, $"{failure.Message} This is a fault in Archive; set ARCHIVE_DEBUG=1 to see where."),
        };
}
