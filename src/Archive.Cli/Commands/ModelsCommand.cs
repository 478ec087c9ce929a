using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class ModelsCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "models",
            "List the kinds of model, or one kind's settings with their defaults.",
            "models",
            "models forest",
            "models --steps"
        );
        var kind = command.MayTake("KIND", "A kind whose settings to show.");
        var analyses = command.Flag("--analyses", "The kinds of analysis instead.");
        var steps = command.Flag("--steps", "The kinds of preparation step instead.");
        return command.Answers(call =>
            Task.FromResult(Kinds.Describe(call.Get(kind), call.Get(analyses), call.Get(steps)))
        );
    }
}
