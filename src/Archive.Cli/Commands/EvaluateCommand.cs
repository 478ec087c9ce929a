using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.UseCases.Forecasts;

namespace Archive.Cli.Commands;

internal sealed class EvaluateCommand(ArchiveCommand command)
{
    private readonly Argument<string> _experiment = command.AddArgument("EXPERIMENT", "The experiment's name.");
    private readonly Option<string?> _truth = command.AddOption(
        "--truth",
        "first|N|latest|90d",
        "The outcome: a release, or the value that long after the period's end. Default: first."
    );
    private readonly Option<string?> _benchmark = command.AddOption(
        "--benchmark",
        "MODEL",
        "The model that the others are compared with. Default: the first."
    );
    private readonly Option<string?> _models = command.AddOption(
        "--models",
        "A,B",
        "Score only these, and the benchmark."
    );
    private readonly RangeOptions _range = new(command);
    private readonly Option<bool> _pairwise = command.AddFlag(
        "--pairwise",
        "Score each model on the origins that it shares with the benchmark, not on those that all share."
    );
    private readonly Option<bool> _onTime = command.AddFlag(
        "--on-time",
        "Leave out submitted forecasts that were received after the day of their origin."
    );
    private readonly Option<int?> _grace = command.AddOption<int?>(
        "--grace",
        "DAYS",
        "How many days later still counts as on time."
    );
    private readonly Option<bool> _byDays = command.AddFlag(
        "--by-days",
        "Score by business days to release, and against one forecast a period."
    );
    private readonly Option<string?> _monthly = command.AddOption(
        "--monthly",
        "EXPERIMENT",
        "As --by-days, with that one forecast taken from this experiment."
    );
    private readonly Option<string?> _hindsight = command.AddOption(
        "--hindsight",
        "EXPERIMENT",
        "Compare with the same models run on later data."
    );
    private readonly Option<string?> _asOf = command.AddOption(
        "--as-of",
        "WHEN",
        "Take the outcomes as they were known then."
    );
    private readonly Option<long?> _at = command.AddAt();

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
        var handler = new EvaluateCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Report> RunAsync(CommandContext context)
    {
        var models = context.Get(_models) ?? "";
        var request = new EvaluationRequest
        {
            Truth = context.Get(_truth),
            Benchmark = context.Get(_benchmark),
            Models = models.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            From = _range.From(context),
            To = _range.To(context),
            AsOf = context.GetMoment(_asOf),
            Pairwise = context.Get(_pairwise),
            OnTime = context.Get(_onTime),
            GraceDays = context.Get(_grace) ?? 0,
            ByDays = context.Get(_byDays),
            Monthly = context.Get(_monthly),
            Hindsight = context.Get(_hindsight),
        };
        var ledger = await context.OpenAtAsync(context.Get(_at));
        var evaluation = await EvaluateForecasts.RunAsync(ledger, context.Get(_experiment), request);
        await EvaluateForecasts.WarnOfParkedAsync(ledger.Session, context.Get(_experiment));
        return evaluation.Report;
    }
}
