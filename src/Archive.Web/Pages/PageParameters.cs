using Archive.Web.Api;
using Archive.Web.Http;

namespace Archive.Web.Pages;

internal sealed record HomeParameters(
    [property: Query("text", Help.Text)] TextValue Text,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset
);

internal sealed record SeriesPageParameters(
    [property: Query("series", Help.OneSeries, IsRequired = true)] TextValue Series,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf,
    [property: Query("transform", Help.Transform)] TextValue Transform
);

internal sealed record ExperimentParameters(
    [property: Query("experiment", Help.Experiment, IsRequired = true)] TextValue Experiment,
    [property: Query("truth", Help.Truth)] TextValue Truth,
    [property: Query("benchmark", Help.Benchmark)] TextValue Benchmark,
    [property: Query("target", "Of several targets, the one to draw.")] TextValue Target,
    [property: Query("model", Help.Model)] TextValue Model
);

internal sealed record RecordParameters(
    [property: Query("id", Help.Id, IsRequired = true)] TextValue Id,
    [property: Query("replay", "Make it again, and compare.")] FlagValue Replay
);

internal sealed record LedgerPageParameters(
    [property: Query("up_to", Help.UpTo)] WholeValue UpTo,
    [property: Query("audit", "Check the whole ledger.")] FlagValue Audit
);
