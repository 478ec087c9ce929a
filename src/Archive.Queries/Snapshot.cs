using Archive.Core;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Queries;

/// <summary>A whole series as one vintage had it.</summary>
/// <param name="IsFirst">True for the archive's first vintage of the series.</param>
internal sealed record Snapshot(Vintage Vintage, Observations Cells, bool IsFirst)
{
    public Instant Published => Vintage.Published;

    /// <summary>Every vintage in publication order, each shaped on its own.</summary>
    public static IEnumerable<Snapshot> OfAll(InformationSet known, SeriesId series, Shape shape) =>
        Of(known, series, shape, known.Vintages(series));

    /// <summary>As <see cref="OfAll"/>, without the vintages that only repeat the one before.</summary>
    public static IEnumerable<Snapshot> OfChanges(InformationSet known, SeriesId series, Shape shape) =>
        Of(known, series, shape, known.Vintages(series).Where(vintage => vintage.Changes.Count > 0));

    /// <summary>
    /// Each is the one before with its changes, since reading a long change log anew for every vintage takes quadratic
    /// time.
    /// </summary>
    private static IEnumerable<Snapshot> Of(
        InformationSet known,
        SeriesId series,
        Shape shape,
        IEnumerable<Vintage> vintages
    )
    {
        var cells = new ObservationsBuilder(known.FrequencyOf(series).GetValueOrDefault());
        foreach (var (index, vintage) in vintages.Index())
        {
            foreach (var change in vintage.Changes)
                cells.Put(change.Period.Index, change.After);

            var shaped = shape.Apply(cells.Build(), known.AsOf(vintage.Published), series);
            yield return new Snapshot(vintage, shaped, IsFirst: index == 0);
        }
    }
}
