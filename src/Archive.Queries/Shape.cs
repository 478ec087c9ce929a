using Archive.Core;
using Archive.Queries.Transformations;

namespace Archive.Queries;

/// <summary>How one vintage of a series is shown: converted to another frequency first, then transformed.</summary>
internal sealed record Shape(string? Transform, Frequency? Frequency, Aggregation Aggregation)
{
    /// <summary>Stands for the transform that each series' own metadata name in that vintage.</summary>
    public const string OwnTransform = "own";

    public static Shape AsPublished { get; } = new(null, null, Aggregation.Avg);

    /// <summary>From the words of <c>--transform</c>, <c>--frequency</c> and <c>--aggregation</c>.</summary>
    public static Shape Of(string? transform, string? frequency = null, string? aggregation = null) =>
        aggregation is not null && frequency is null
            ? throw new RefusalException(
                "aggregation.no_frequency",
                "An aggregation needs a frequency to aggregate to.",
                "Add one, such as --frequency quarterly."
            )
            : new(
                transform is null or "" ? null
                    : transform == OwnTransform ? transform
                    : Transforms.Check(transform.ToLowerInvariant()),
                frequency is null ? null : Frequencies.Parse(frequency),
                aggregation is null ? Aggregation.Avg : FrequencyConversion.ParseAggregation(aggregation)
            );

    /// <summary>Null before the series' first vintage.</summary>
    public Observations? Read(InformationSet known, SeriesId series) =>
        known.Find(series) is { } cells ? Apply(cells, known, series) : null;

    /// <summary>Shapes cells of the series as <paramref name="known"/> has it.</summary>
    public Observations Apply(Observations cells, InformationSet known, SeriesId series)
    {
        try
        {
            cells = Frequency is { } frequency ? FrequencyConversion.Convert(cells, frequency, Aggregation) : cells;
            return Transform is null
                ? cells
                : Transforms.Apply(
                    cells,
                    Transform == OwnTransform ? known.MetadataOf(series)[Metadata.Transformation] : Transform
                );
        }
        catch (RefusalException refused)
        {
            throw new RefusalException(refused.Refusal with { Place = series.ToString() });
        }
    }
}
