using Archive.Core;

namespace Archive.Experiments.Queries;

/// <summary>How one vintage of a series is shown: converted to another frequency first, then transformed.</summary>
internal sealed record Shape(string? Transform, Frequency? Frequency, string? Aggregation)
{
    public static Shape AsPublished { get; } = new(null, null, null);

    /// <summary>From the words of <c>--transform</c>, <c>--frequency</c> and <c>--aggregation</c>.</summary>
    public static Shape Of(string? transform, string? frequency = null, string? aggregation = null) =>
        new(transform, frequency is null ? null : Frequencies.Parse(frequency), aggregation);

    /// <summary>Null before the series' first vintage.</summary>
    public Observations? Read(InformationSet known, SeriesId series) => known.Find(series);
}
