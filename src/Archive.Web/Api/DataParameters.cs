using Archive.Queries.Contracts;
using Archive.Web.Http;

namespace Archive.Web.Api;

/// <summary>The parameters that turn published values into other units or a lower frequency.</summary>
internal interface IShapeParameters
{
    TextValue Transform { get; }
    TextValue Frequency { get; }
    TextValue Aggregation { get; }
}

/// <summary>The parameters that choose several series, and their periods.</summary>
internal interface IPanelParameters : IShapeParameters
{
    ListValue Series { get; }
    TextValue Dataset { get; }
    PeriodValue From { get; }
    PeriodValue To { get; }
}

internal static class ShapeParameters
{
    public static Shape ToShape(this IShapeParameters query) =>
        Shape.Of(query.Transform.Text, query.Frequency.Text, query.Aggregation.Text);
}

internal sealed record SeriesParameters(
    [property: Query("text", Help.Text)] TextValue Text,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf
);

internal sealed record GetParameters(
    [property: Query("series", Help.Series)] ListValue Series,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf,
    [property: Query("release", Help.Release)] TextValue Release,
    [property: Query("from", Help.From)] PeriodValue From,
    [property: Query("to", Help.To)] PeriodValue To,
    [property: Query("transform", Help.Transform)] TextValue Transform,
    [property: Query("frequency", Help.Frequency)] TextValue Frequency,
    [property: Query("aggregation", Help.Aggregation)] TextValue Aggregation,
    [property: Query("wide", "A column for each series.")] FlagValue Wide,
    [property: Query("layout", "One of: long, wide, fred-md.")] TextValue Layout
) : IPanelParameters;

internal sealed record VintagesParameters(
    [property: Query("series", Help.OneSeries, IsRequired = true)] TextValue Series,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf
);

internal sealed record HistoryParameters(
    [property: Query("series", Help.OneSeries, IsRequired = true)] TextValue Series,
    [property: Query("period", "Name a period, such as 2020-Q2.", IsRequired = true)] PeriodValue Period,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf,
    [property: Query("transform", Help.Transform)] TextValue Transform,
    [property: Query("frequency", Help.Frequency)] TextValue Frequency,
    [property: Query("aggregation", Help.Aggregation)] TextValue Aggregation
) : IShapeParameters;

internal sealed record TriangleParameters(
    [property: Query("series", Help.OneSeries, IsRequired = true)] TextValue Series,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset,
    [property: Query("since", "Leave out the vintages published before then.")] TextValue Since,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf,
    [property: Query("from", Help.From)] PeriodValue From,
    [property: Query("to", Help.To)] PeriodValue To,
    [property: Query("transform", Help.Transform)] TextValue Transform,
    [property: Query("frequency", Help.Frequency)] TextValue Frequency,
    [property: Query("aggregation", Help.Aggregation)] TextValue Aggregation,
    [property: Query("layout", "One of: wide, long, alfred, alfred-long.")] TextValue Layout
) : IShapeParameters;

internal sealed record DiffParameters(
    [property: Query("before", "Give the earlier moment.", IsRequired = true)] MomentValue Before,
    [property: Query("after", "Give the later moment.", IsRequired = true)] MomentValue After,
    [property: Query("series", Help.Series)] ListValue Series,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset,
    [property: Query("from", Help.From)] PeriodValue From,
    [property: Query("to", Help.To)] PeriodValue To,
    [property: Query("transform", Help.Transform)] TextValue Transform,
    [property: Query("frequency", Help.Frequency)] TextValue Frequency,
    [property: Query("aggregation", Help.Aggregation)] TextValue Aggregation
) : IPanelParameters;

internal sealed record RevisionsParameters(
    [property: Query("series", Help.Series)] ListValue Series,
    [property: Query("dataset", Help.Dataset)] TextValue Dataset,
    [property: Query("as_of", Help.AsOf)] MomentValue AsOf,
    [property: Query("release", Help.Release)] TextValue Release,
    [property: Query("final", "The release that revisions are measured to. Default: latest.")] TextValue Final,
    [property: Query("from", Help.From)] PeriodValue From,
    [property: Query("to", Help.To)] PeriodValue To,
    [property: Query("transform", Help.Transform)] TextValue Transform,
    [property: Query("frequency", Help.Frequency)] TextValue Frequency,
    [property: Query("aggregation", Help.Aggregation)] TextValue Aggregation,
    [property: Query(
        "within",
        "A value has settled once it stays within this percentage of the final one. Default: 20."
    )]
        WholeValue Within,
    [property: Query("lags", "Lags of the Newey-West errors.")] WholeValue Lags
) : IPanelParameters;

internal sealed record ReleasesParameters([property: Query("dataset", Help.Dataset)] TextValue Dataset);

internal sealed record ReleaseParameters(
    [property: Query("position", Help.Position, IsRequired = true)] WholeValue Position
);
