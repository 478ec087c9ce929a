using Archive.Core;
using Archive.Experiments.Inputs;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Samples;

/// <summary>What is forecast.</summary>
/// <param name="Transform">Empty for none.</param>
internal sealed record Target(SeriesId Series, string Transform)
{
    /// <summary>The transformed values; null before the first vintage.</summary>
    public Observations? Read(KnownData data) => Transformed(data.Find(Series));

    /// <inheritdoc cref="Read(KnownData)"/>
    public Observations? Read(InformationSet known) => Transformed(known.Find(Series));

    private Observations? Transformed(Observations? values) =>
        values is null ? null : Transforms.Apply(values, Transform);
}
