using Archive.Cli.Parsing;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class ForecastsCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand("forecasts", "List an experiment's forecasts.", "forecasts indpro", "forecasts indpro --model di --out forecasts.parquet");
        var name = command.Takes("EXPERIMENT", "The experiment's name.");
        var model = command.Option("--model", "NAME", "Only this model's.");
        var all = command.Flag("--all", "Also those that a later record replaced.");
        var at = command.At();
        return command.Answers(async call => ForecastList.Of(
            await ExperimentRecords.LoadAsync(await call.OpenAsync(), call.Get(name), call.Get(at)), new() { Model = call.Get(model), IncludeReplaced = call.Get(all) }));
    }
}
