using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Operations;
using Archive.Web.Routing;
using static Archive.Web.Api.Common;

namespace Archive.Web.Api;

/// <summary>Questions about experiments and their records.</summary>
internal static class ForecastRoutes
{
    private static readonly Parameter Replaced = new(
        "all",
        "Also the forecasts that a later record replaced.",
        Parameter.Flag
    );
    private static readonly Parameter Models = new(
        "models",
        "Score only these, separated by commas, and the benchmark."
    );
    private static readonly Parameter Layout = new("layout", "plain or hubverse.");
    private static readonly Parameter Pairwise = new(
        "pairwise",
        "Score each model on the origins that it shares with the benchmark.",
        Parameter.Flag
    );
    private static readonly Parameter OnTime = new(
        "on_time",
        "Leave out submitted forecasts that were received late.",
        Parameter.Flag
    );
    private static readonly Parameter Grace = new(
        "grace",
        "Days after its origin in which a submitted forecast is still on time.",
        Parameter.Whole
    );
    private static readonly Parameter ByDays = new("by_days", "Score by business days to release.", Parameter.Flag);
    private static readonly Parameter Monthly = new(
        "monthly",
        "With by_days, the experiment whose forecasts are the once-a-period yardstick."
    );
    private static readonly Parameter Hindsight = new(
        "hindsight",
        "The same experiment run on later data, to compare with."
    );
    private static readonly Parameter Subject = new Parameter(
        "id",
        "Give a record's id, or an experiment's name for all its records."
    ).Required;
    private static readonly Parameter Kind = new("kind", "A kind whose settings to show.");
    private static readonly Parameter Analyses = new("analyses", "The kinds of analysis instead.", Parameter.Flag);
    private static readonly Parameter Steps = new("steps", "The kinds of preparation step instead.", Parameter.Flag);

    public static IReadOnlyList<Route> All { get; } =
    [
        TableRoute.Live(
            "models",
            "List the kinds of model, or one kind's settings with their defaults.",
            [Kind, Analyses, Steps],
            ask => Task.FromResult(new Report([Kinds.Describe(ask.Text(Kind), ask.Flag(Analyses), ask.Flag(Steps))]))
        ),
        TableRoute.Live("experiments", "List the experiments, with what each has and is owed.", [], async ask =>
            new([await ArchiveStatus.ExperimentsAsync(ask.Session)])
        ),
        TableRoute.Stable("forecasts", "An experiment's forecasts.", [Experiment, Model, Replaced, Layout], async ask =>
            new([
                ForecastList.Of(
                    await ask.RecordsAsync(),
                    new()
                    {
                        Model = ask.Text(Model),
                        IncludeReplaced = ask.Flag(Replaced),
                        Hubverse = ask.Choice(Layout, "plain", "hubverse") == "hubverse",
                    }
                ),
            ])
        ),
        TableRoute.Stable(
            "evaluate",
            "Score an experiment's forecasts against what was later published.",
            [Experiment, Truth, Benchmark, Models, From, To, AsOf, Pairwise, OnTime, Grace, ByDays, Monthly, Hindsight],
            EvaluateAsync
        ),
        TableRoute.Stable("explain", "What went into one forecast, or the tables of a recorded analysis.", [Id], ask =>
            ask.ExplainAsync(ask.Text(Id)!)
        ),
        TableRoute.Live("replay", "Make records again from the ledger, and compare their bits.", [Subject], async ask =>
            (await ask.RunLongAsync(session => ReplayRecords.RunAsync(session, ask.Text(Subject)!))).Report
        ),
    ];

    public static Task<ExperimentRecords> RecordsAsync(this RequestContext ask) =>
        ExperimentRecords.LoadAsync(ask.Session, ask.Text(Experiment)!, ask.Position);

    public static Task<Report> ExplainAsync(this RequestContext ask, string id) =>
        ask.RunLongAsync(session => ExplainRecord.RunAsync(session, id, ask.Position));

    private static async Task<Report> EvaluateAsync(RequestContext ask)
    {
        var result = await EvaluateForecasts.RunAsync(
            ask.Session.At(ask.Position),
            ask.Text(Experiment)!,
            new()
            {
                Truth = ask.Text(Truth),
                Benchmark = ask.Text(Benchmark),
                Models = ask.Text(Models)
                    ?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    ?? [],
                From = ask.Period(From),
                To = ask.Period(To),
                AsOf = ask.Moment(AsOf),
                Pairwise = ask.Flag(Pairwise),
                OnTime = ask.Flag(OnTime),
                GraceDays = ask.Count(Grace) ?? 0,
                ByDays = ask.Flag(ByDays),
                Monthly = ask.Text(Monthly),
                Hindsight = ask.Text(Hindsight),
            }
        );

        return result.Report;
    }
}
