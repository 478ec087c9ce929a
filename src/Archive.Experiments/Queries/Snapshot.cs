using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Queries;

/// <summary>A whole series as one vintage had it.</summary>
/// <param name="IsFirst">True for the archive's first vintage of the series.</param>
internal sealed record Snapshot(Vintage Vintage, Observations Cells, bool IsFirst)
{
    public Instant Published => Vintage.Published;

    /// <summary>Every vintage in publication order, each shaped on its own.</summary>
    public static IEnumerable<Snapshot> OfAll(InformationSet known, SeriesId series, Shape shape) => Of(known, series, shape, known.Vintages(series));

    /// <summary>As <see cref="OfAll"/>, without the vintages that only repeat the one before.</summary>
    public static IEnumerable<Snapshot> OfChanges(InformationSet known, SeriesId series, Shape shape) =>
        Of(known, series, shape, known.Vintages(series).Where(vintage => vintage.Changes.Count > 0));

    private static IEnumerable<Snapshot> Of(InformationSet known, SeriesId series, Shape shape, IEnumerable<Vintage> vintages) =>
        vintages.Select((vintage, index) => new Snapshot(vintage, shape.Read(known.AsOf(vintage.Published), series)!, IsFirst: index == 0));
}
