using Archive.Web.Http;

namespace Archive.Web.Api;

internal sealed record ModelsParameters(
    [property: Query("kind", "A kind whose settings to show.")] TextValue Kind,
    [property: Query("analyses", "The kinds of analysis instead.")] FlagValue Analyses,
    [property: Query("steps", "The kinds of preparation step instead.")] FlagValue Steps
);

internal sealed record ForecastsParameters(
    [property: Query("experiment", Help.Experiment, IsRequired = true)] TextValue Experiment,
    [property: Query("model", Help.Model)] TextValue Model,
    [property: Query("all", "Also the forecasts that a later record replaced.")] FlagValue All,
    [property: Query("layout", "plain or hubverse.")] TextValue Layout
);

internal sealed record EvaluateParameters(
    [property: Query("experiment", Help.Experiment, IsRequired = true)] TextValue Experiment,
    [property: Query("truth", Help.Truth)] TextValue Truth,
    [property: Query("benchmark", Help.Benchmark)] TextValue Benchmark,
    [property: Query("models", "Score only these, separated by commas, and the benchmark.")] TextValue Models,
    [property: Query("from", Help.From)] PeriodValue From,
    [property: Query("to", Help.To)] PeriodValue To,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf,
    [property: Query("pairwise", "Score each model on the origins that it shares with the benchmark.")]
        FlagValue Pairwise,
    [property: Query("on_time", "Leave out submitted forecasts that were received late.")] FlagValue OnTime,
    [property: Query("grace", "Days after its origin in which a submitted forecast is still on time.")]
        WholeValue Grace,
    [property: Query("by_days", "Score by business days to release.")] FlagValue ByDays,
    [property: Query("monthly", "With by_days, the experiment whose forecasts are the once-a-period yardstick.")]
        TextValue Monthly,
    [property: Query("hindsight", "The same experiment run on later data, to compare with.")] TextValue Hindsight
);

internal sealed record ExplainParameters([property: Query("id", Help.Id, IsRequired = true)] TextValue Id);

internal sealed record ReplayParameters(
    [property: Query("id", "Give a record's id, or an experiment's name for all its records.", IsRequired = true)]
        TextValue Id
);
