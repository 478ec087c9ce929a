using Archive.Core;
using Archive.Queries.Contracts;
using Archive.Queries.Transformations;

namespace Archive.Queries;

/// <summary>Reads a series in a <see cref="Shape"/>.</summary>
internal static class ShapeReader
{
    /// <summary>Null before the series' first vintage.</summary>
    public static Observations? Read(this Shape shape, InformationSet known, SeriesId series) =>
        known.Find(series) is { } cells ? shape.Apply(cells, known, series) : null;

    /// <summary>Shapes cells of the series as <paramref name="known"/> has it.</summary>
    public static Observations Apply(this Shape shape, Observations cells, InformationSet known, SeriesId series)
    {
        try
        {
            if (shape.Frequency is { } frequency)
                cells = FrequencyConversion.Convert(cells, frequency, shape.Aggregation);

            if (shape.Transform is null)
                return cells;

            var code =
                shape.Transform == Shape.OwnTransform
                    ? known.MetadataOf(series)[Metadata.Transformation]
                    : shape.Transform;
            return Transforms.Apply(cells, code);
        }
        catch (RefusalException refused)
        {
            throw new RefusalException(refused.Refusal with { Place = series.ToString() });
        }
    }
}
