using Archive.Cli.Parsing;
using Archive.Experiments.Scoring;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class EvaluateCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand("evaluate", "Score an experiment's forecasts against what was later published.", "evaluate indpro", "evaluate indpro --truth latest --benchmark ar");
        var name = command.Takes("EXPERIMENT", "The experiment's name.");
        var truth = command.Option("--truth", "first|N|latest", "Which release counts as the outcome. Default: first.");
        var benchmark = command.Option("--benchmark", "MODEL", "The model that the others are compared with. Default: the first.");
        var at = command.At();
        return command.Answers(async call =>
        {
            var records = await ExperimentRecords.LoadAsync(await call.OpenAsync(), call.Get(name), call.Get(at));
            return Evaluation.Run(records.Data, records.Book, new() { Truth = call.Get(truth), Benchmark = call.Get(benchmark) });
        });
    }
}
