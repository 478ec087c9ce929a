using Archive.Core;
using Archive.Queries;
using NodaTime;

namespace Archive.UseCases.Fred;

/// <summary>One period's value, with the days on which it stood.</summary>
internal sealed record FredObservation(LocalDate Date, double Value, RealTimePeriod RealTime);

/// <param name="Vintage">The index of one of <see cref="VintageGrid.Days"/>.</param>
internal readonly record struct VintageValue(int Vintage, double Value);

/// <summary>One period, with the vintages in which its value changed.</summary>
internal sealed record VintageRow(LocalDate Date, IReadOnlyList<VintageValue> Changes)
{
    /// <summary>Its value in every vintage; NaN before the first that has it.</summary>
    public IEnumerable<VintageValue> InEach(int vintageCount)
    {
        var next = 0;
        var value = double.NaN;
        for (var vintage = 0; vintage < vintageCount; vintage++)
        {
            if (next < Changes.Count && Changes[next].Vintage == vintage)
            {
                value = Changes[next].Value;
                next++;
            }

            yield return new(vintage, value);
        }
    }
}

internal sealed record VintageGrid(IReadOnlyList<LocalDate> Days, IReadOnlyList<VintageRow> Rows);

/// <summary>A series' values in a real-time period, in each of FRED's arrangements.</summary>
internal sealed class FredObservations(FredSeries series, FredShape shape, RealTimePeriod realTime)
{
    /// <summary>Only these days of the real-time period, in order; null for all.</summary>
    public IReadOnlyList<LocalDate>? ListedDays { get; init; }

    /// <summary>The first day of the observations wanted.</summary>
    public LocalDate? From { get; init; }

    public LocalDate? To { get; init; }

    /// <summary>By period, and then by day.</summary>
    public IReadOnlyList<FredObservation> ByRealTimePeriod() =>
        [.. Intervals(realTime).Where(one => ListedDays is null || ListedDays.Any(one.RealTime.Contains))];

    /// <exception cref="RefusalException">The real-time period holds no vintage.</exception>
    public IReadOnlyList<FredObservation> InitialReleases()
    {
        if (!series.VintageDays.Any(realTime.Contains))
            throw new RefusalException(
                "vintage.none",
                "The real-time period holds no vintage of the series.",
                "For all initial releases, send realtime_start=1776-07-04."
            );

        // As in ALFRED, nothing up to the newest period of the first vintage counts: its first release was not seen.
        var newestPeriods = series.VintageDays.Select(day => shape.Read(series, day).LastWithValue);
        var alreadyOut = newestPeriods.FirstOrDefault(newest => newest is not null)?.FirstDay;
        var firstValues = Intervals(RealTimePeriod.Always with { End = realTime.End })
            .Where(one => one.Date > alreadyOut && !double.IsNaN(one.Value))
            .DistinctBy(one => one.Date);
        return [.. firstValues.Where(one => IsAskedFor(one.RealTime.Start))];
    }

    /// <param name="changesOnly">Leaves out of the first vintage what the one before it had too.</param>
    public VintageGrid ByVintage(bool changesOnly)
    {
        var days = ListedDays ?? [.. DaysOf(realTime).Where(HasBegunBy)];
        var previous = changesOnly && days.Count > 0 ? VintageBefore(days[0]) : null;
        var before = previous is { } previousDay ? On(previousDay) : Observations.Empty(Frequency.Daily);

        var changes = new SortedDictionary<LocalDate, List<VintageValue>>();
        foreach (var (vintage, day) in days.Index())
        {
            var cells = On(day);
            foreach (var index in Differences.All(before, cells))
            {
                var period = new TimePeriod(cells.Frequency, index);
                changes.TryAdd(period.FirstDay, []);
                changes[period.FirstDay].Add(new(vintage, cells[period]));
            }

            before = cells;
        }

        return new(days, [.. changes.Select(row => new VintageRow(row.Key, row.Value))]);
    }

    private static TimePeriod? AsPeriod(LocalDate? day) =>
        day is { } given ? TimePeriod.Containing(given, Frequency.Daily) : null;

    private Observations On(LocalDate day) => shape.Read(series, day).Between(AsPeriod(From), AsPeriod(To));

    private bool IsAskedFor(LocalDate day) => ListedDays?.Contains(day) ?? realTime.Contains(day);

    private bool HasBegunBy(LocalDate day) => series.VintageDays.Count > 0 && series.VintageDays[0] <= day;

    /// <summary>The vintage before the one in force on that day.</summary>
    private LocalDate? VintageBefore(LocalDate day)
    {
        var byThen = series.VintageDays.Where(vintage => vintage <= day).ToList();
        return byThen.Count >= 2 ? byThen[^2] : null;
    }

    /// <summary>The period's first day, and each later day in it that has a vintage.</summary>
    private IEnumerable<LocalDate> DaysOf(RealTimePeriod period)
    {
        if (period.Start == period.End)
            return [period.Start];

        return series.VintageDays.Where(day => day > period.Start && day <= period.End).Prepend(period.Start);
    }

    private IEnumerable<FredObservation> Intervals(RealTimePeriod period)
    {
        var intervals = TriangleQuery.IntervalsOf(DaysOf(period).Select(day => (day, On(day))));
        return intervals.Select(interval => new FredObservation(
            interval.Period.FirstDay,
            interval.Value,
            new(interval.FirstDay, LocalDate.Min(interval.LastDay, period.End))
        ));
    }
}
