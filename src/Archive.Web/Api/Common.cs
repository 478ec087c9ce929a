using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using Archive.Web.Routing;

namespace Archive.Web.Api;

/// <summary>The parameters that several routes and pages take. Each is named after the command line's option.</summary>
internal static class Common
{
    public static Parameter Series { get; } =
        new(
            "series",
            "Names, or patterns with * and ?. Repeat it, or separate names with commas. Default: the whole dataset.",
            Parameter.List
        );

    public static Parameter OneSeries { get; } =
        new Parameter("series", "Name a series, as dataset/NAME or, where that is unique, NAME.").Required;

    public static Parameter Text { get; } =
        new("text", "Words to find in names, titles and categories, or a pattern with * and ?.");

    public static Parameter Dataset { get; } = new("dataset", "Look for series in this dataset.");

    public static Parameter AsOf { get; } =
        new("as_of", "Use only what had been published by then. A bare date means the end of that day.");

    public static Parameter From { get; } = new("from", "The first period, such as 2020, 2020-Q2 or 2020-05.");

    public static Parameter To { get; } = new("to", "The last period.");

    public static Parameter Transform { get; } =
        new(
            "transform",
            "lin, chg, ch1, pch, pc1, pca, cch, cca, log, FRED-MD's 1 to 7, or own; computed within one vintage."
        );

    public static Parameter Frequency { get; } = new("frequency", "Aggregate to this lower frequency first.");

    public static Parameter Aggregation { get; } = new("aggregation", "avg, sum or eop. Default: avg.");

    public static Parameter Experiment { get; } = new Parameter("experiment", "Name an experiment.").Required;

    public static Parameter Id { get; } =
        new Parameter("id", "Give a record's id; the first six characters will do.").Required;

    public static Parameter Model { get; } = new("model", "Only this model's.");

    public static Parameter Truth { get; } =
        new(
            "truth",
            "Which release counts as the outcome: first, a number, latest, or a time such as 90d. Default: first."
        );

    public static Parameter Benchmark { get; } =
        new("benchmark", "The model that the others are compared with. Default: the first.");

    public static Parameter Position { get; } =
        new Parameter("position", "Give the ledger position of a release.", Parameter.Whole).Required;

    public static Parameter[] Shaping { get; } = [Transform, Frequency, Aggregation];

    public static Shape Shape(this RequestContext ask) =>
        Queries.Contracts.Shape.Of(ask.Text(Transform), ask.Text(Frequency), ask.Text(Aggregation));

    /// <summary>A comma separates names unless it is part of one.</summary>
    public static IReadOnlyList<string> SeriesNames(this RequestContext ask, InformationSet data) =>
        [
            .. ask.Texts(Series)
                .SelectMany(text =>
                    !text.Contains(',') || data.Match(text, ask.Text(Dataset)).Count > 0
                        ? [text]
                        : text.Split(',', StringSplitOptions.TrimEntries)
                ),
        ];
}
