using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;

namespace Archive.UseCases.Pages;

internal sealed record TriangleVintage(Moment Published, Observations Values);

/// <summary>One period in one vintage. A change from no value counts as 0.</summary>
/// <param name="SinceFirst">The change from the first value in the triangle.</param>
/// <param name="SincePrevious">The change from the vintage before.</param>
internal readonly record struct TriangleCell(
    Moment Published,
    TimePeriod Period,
    double Value,
    double SinceFirst,
    double SincePrevious
);

/// <summary>The newest periods of a series in its newest vintages.</summary>
internal sealed record RevisionTriangle(IReadOnlyList<TriangleVintage> Vintages, IReadOnlyList<TimePeriod> Periods)
{
    private const int MaxVintages = 48;
    private const int PeriodsInFirstVintage = 6;

    /// <summary>By vintage, and then by period.</summary>
    public IEnumerable<TriangleCell> Cells()
    {
        foreach (var (index, vintage) in Vintages.Index())
        {
            var previous = Vintages[Math.Max(index - 1, 0)];
            foreach (var period in Periods.Where(period => HasValue(vintage, period)))
            {
                var value = vintage.Values[period];
                var first = Vintages.First(earlier => HasValue(earlier, period));
                yield return new(
                    vintage.Published,
                    period,
                    value,
                    Change(first, period, value),
                    Change(previous, period, value)
                );
            }
        }
    }

    /// <summary>Null unless there are two vintages to compare.</summary>
    internal static RevisionTriangle? Of(InformationSet known, SeriesId series, Shape shape)
    {
        var vintages = known
            .Vintages(series)
            .Where(vintage => vintage.Changes.Count > 0)
            .TakeLast(MaxVintages)
            .Select(vintage => new TriangleVintage(
                known.Describe(vintage.Published, series),
                shape.Read(known.AsOf(vintage.Published), series)!
            ))
            .ToList();
        if (vintages.Count == 0)
            return null;

        // The rows run without a gap. A vintage that ends before them has no column.
        var newest = NewestPeriods(vintages[^1], MaxVintages + PeriodsInFirstVintage);
        vintages.RemoveAll(vintage => !newest.Any(period => HasValue(vintage, period)));
        if (vintages.Count < 2)
            return null;

        var start = NewestPeriods(vintages[0], PeriodsInFirstVintage)[0];
        var firstAlwaysShown = newest.Count - PeriodsInFirstVintage;
        var periods = newest.Where((period, index) => period.CompareTo(start) >= 0 || index >= firstAlwaysShown);
        return new(vintages, [.. periods]);
    }

    private static bool HasValue(TriangleVintage vintage, TimePeriod period) => !double.IsNaN(vintage.Values[period]);

    private static double Change(TriangleVintage since, TimePeriod period, double value)
    {
        var change = value - since.Values[period];
        return double.IsNaN(change) ? 0 : change;
    }

    private static List<TimePeriod> NewestPeriods(TriangleVintage vintage, int count) =>
        [.. vintage.Values.Rows().Where(row => !double.IsNaN(row.Value)).TakeLast(count).Select(row => row.Period)];
}
