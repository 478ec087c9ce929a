using Archive.Core;
using Archive.Queries.Transformations;

namespace Archive.Queries.Contracts;

/// <summary>How one vintage of a series is shown: converted to another frequency first, then transformed.</summary>
internal sealed record Shape(string? Transform, Frequency? Frequency, Aggregation Aggregation)
{
    /// <summary>Stands for the transform that each series' own metadata name in that vintage.</summary>
    public const string OwnTransform = "own";

    public static Shape AsPublished { get; } = new(null, null, Aggregation.Avg);

    /// <summary>From the words of <c>--transform</c>, <c>--frequency</c> and <c>--aggregation</c>.</summary>
    public static Shape Of(string? transform, string? frequency = null, string? aggregation = null)
    {
        if (aggregation is not null && frequency is null)
            throw new RefusalException(
                "aggregation.no_frequency",
                "An aggregation needs a frequency to aggregate to.",
                "Add one, such as --frequency quarterly."
            );

        return new Shape(
            ParseTransform(transform),
            frequency is null ? null : Frequencies.Parse(frequency),
            aggregation is null ? Aggregation.Avg : FrequencyConversion.ParseAggregation(aggregation)
        );
    }

    private static string? ParseTransform(string? text) =>
        text switch
        {
            null or "" => null,
            OwnTransform => text,
            _ => Transforms.Check(text.ToLowerInvariant()),
        };
}
