using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Experiments.Scoring;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal static class EvaluateCommand
{
    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "evaluate",
            "Score an experiment's forecasts against what was later published.",
            "evaluate indpro",
            "evaluate indpro --truth latest --benchmark ar --table tests",
            "evaluate ipca --by-days",
            "evaluate indpro --hindsight indpro-hindsight"
        );
        var name = command.Takes("EXPERIMENT", "The experiment's name.");
        var truth = command.Option(
            "--truth",
            "first|N|latest|90d",
            "The outcome: a release, or the value that long after the period's end. Default: first."
        );
        var benchmark = command.Option(
            "--benchmark",
            "MODEL",
            "The model that the others are compared with. Default: the first."
        );
        var models = command.Option("--models", "A,B", "Score only these, and the benchmark.");
        var range = new RangeOptions(command);
        var pairwise = command.Flag(
            "--pairwise",
            "Score each model on the origins that it shares with the benchmark, not on those that all share."
        );
        var onTime = command.Flag(
            "--on-time",
            "Leave out submitted forecasts that were received after the day of their origin."
        );
        var grace = command.Option<int?>("--grace", "DAYS", "How many days later still counts as on time.");
        var byDays = command.Flag("--by-days", "Score by business days to release, and against one forecast a period.");
        var monthly = command.Option(
            "--monthly",
            "EXPERIMENT",
            "As --by-days, with that one forecast taken from this experiment."
        );
        var hindsight = command.Option("--hindsight", "EXPERIMENT", "Compare with the same models run on later data.");
        var asOf = command.Option("--as-of", "WHEN", "Take the outcomes as they were known then.");
        var at = command.At();
        return command.Answers(async call =>
        {
            var request = new EvaluationRequest
            {
                Truth = call.Get(truth),
                Benchmark = call.Get(benchmark),
                Models = call.Get(models)
                    ?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    ?? [],
                From = range.From(call),
                To = range.To(call),
                AsOf = call.Moment(asOf),
                Pairwise = call.Get(pairwise),
                OnTime = call.Get(onTime),
                GraceDays = call.Get(grace) ?? 0,
                ByDays = call.Get(byDays),
            };
            var session = await call.OpenAsync();
            request = request with { Monthly = call.Get(monthly), Hindsight = call.Get(hindsight) };
            var result = await EvaluateForecasts.RunAsync(session.At(call.Get(at)), call.Get(name), request);
            return result.Report;
        });
    }
}
