using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Operations;

namespace Archive.Cli.Commands;

internal sealed class RetryCommand(ArchiveCommand command)
{
    private readonly Argument<string?> _experiment = command.AddOptionalArgument(
        "EXPERIMENT",
        "Only this experiment's."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "retry",
            "Run parked jobs again. Exit 1 if any is parked again.",
            "retry",
            "retry indpro"
        );
        var handler = new RetryCommand(command);
        return command.OnCheck(handler.RunAsync);
    }

    private async Task<CheckResult> RunAsync(CommandContext context)
    {
        var session = await context.OpenAsync();
        return await RetryJobs.RunAsync(session, context.Get(_experiment), context.Cancel);
    }
}
