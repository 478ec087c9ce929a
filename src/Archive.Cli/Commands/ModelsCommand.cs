using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class ModelsCommand(ArchiveCommand command)
{
    private readonly Argument<string?> _kind = command.AddOptionalArgument("KIND", "A kind whose settings to show.");
    private readonly Option<bool> _analyses = command.AddFlag("--analyses", "The kinds of analysis instead.");
    private readonly Option<bool> _steps = command.AddFlag("--steps", "The kinds of preparation step instead.");

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "models",
            "List the kinds of model, or one kind's settings with their defaults.",
            "models",
            "models forest",
            "models --steps"
        );
        var handler = new ModelsCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private Task<Table> RunAsync(CommandContext context) =>
        Task.FromResult(ListKinds.Run(context.Get(_kind), context.Get(_analyses), context.Get(_steps)));
}
