using Archive.Core;
using Archive.Formats.Cells;
using NodaTime;

namespace Archive.Formats.Drafts;

/// <summary>
/// Deals one vintage out over time: each value is released a fixed number of days after its period ends, and is never
/// revised.
/// </summary>
internal static class SimulatedReleases
{
    public static IEnumerable<Release> Of(
        Draft draft,
        SeriesStatement[] vintage,
        IReadOnlyDictionary<string, int> delays,
        SourceFile source
    )
    {
        CheckEachHasDelay(vintage, delays, draft.Options.Delay);
        var dueByDay = Schedule(vintage, delays);
        draft.Notes.Add(
            "Publication times are simulated from the delay, so results built on them are pseudo-real-time."
        );
        return dueByDay.Select(day => ReleaseOn(day.Key, day.Value));

        Release ReleaseOn(LocalDate day, List<DueValue> due)
        {
            var published = new Publication(Moment.EndOf(day), Basis.Simulated);
            SeriesStatement[] statements = [.. due.Select(ToStatement)];
            return new Release(draft.Dataset, published, Coverage.Partial, statements, source) { IsFromDelay = true };
        }
    }

    private static void CheckEachHasDelay(
        SeriesStatement[] vintage,
        IReadOnlyDictionary<string, int> delays,
        string? place
    )
    {
        if (delays.ContainsKey(SideFiles.Others))
            return;

        var lacking = vintage.Select(series => series.Name).Where(name => !delays.ContainsKey(name)).ToArray();
        if (lacking.Length > 0)
            throw new RefusalException(
                "delay.lacking",
                $"The file of delays has none for {Words.QuoteSome(lacking)}.",
                $"Add a row for each, or a row named {SideFiles.Others} for all the others, "
                    + "under the columns 'series' and 'delay'.",
                place
            );
    }

    private static SortedDictionary<LocalDate, List<DueValue>> Schedule(
        SeriesStatement[] vintage,
        IReadOnlyDictionary<string, int> delays
    )
    {
        var dueByDay = new SortedDictionary<LocalDate, List<DueValue>>();
        foreach (var series in vintage)
        {
            var delay = delays.TryGetValue(series.Name, out var own) ? own : delays[SideFiles.Others];
            foreach (var (period, _) in series.Observations.Rows())
            {
                var day = period.LastDay.PlusDays(delay);
                if (!dueByDay.TryGetValue(day, out var due))
                {
                    due = [];
                    dueByDay[day] = due;
                }

                due.Add(new DueValue(series, period));
            }
        }

        return dueByDay;
    }

    /// <summary>A series' metadata goes with its first value.</summary>
    private static SeriesStatement ToStatement(DueValue due)
    {
        var (series, period) = due;
        var cell = series.Observations.CellAt(period.Index);
        var metadata = period == series.Observations.First ? series.Metadata : Metadata.None;
        return new SeriesStatement(series.Name, Observations.Adopt(period.Frequency, period.Index, [cell]), metadata);
    }

    private readonly record struct DueValue(SeriesStatement Series, TimePeriod Period);
}
