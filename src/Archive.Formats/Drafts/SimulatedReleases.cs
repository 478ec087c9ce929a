using Archive.Core;
using Archive.Formats.Cells;
using NodaTime;

namespace Archive.Formats.Drafts;

/// <summary>Deals one vintage out over time: each value is released a fixed number of days after its period ends, and is never revised.</summary>
internal static class SimulatedReleases
{
    public static IEnumerable<Release> Of(
        Draft draft,
        SeriesStatement[] vintage,
        IReadOnlyDictionary<string, int> delays,
        SourceFile source
    )
    {
        if (
            !delays.ContainsKey(SideFiles.Others)
            && vintage.Select(series => series.Name).Where(name => !delays.ContainsKey(name)).ToArray()
                is { Length: > 0 } lacking
        )
        {
            throw new RefusalException(
                "delay.lacking",
                $"The file of delays has none for {Words.Some(lacking)}.",
                $"Add a row for each, or a row named {SideFiles.Others} for all the others, under the columns 'series' and 'delay'.",
                draft.Options.Delay
            );
        }

        var byDay = new SortedDictionary<LocalDate, List<(SeriesStatement Series, TimePeriod Period)>>();
        foreach (var series in vintage)
        {
            var delay = delays.TryGetValue(series.Name, out var own) ? own : delays[SideFiles.Others];
            foreach (var (period, _) in series.Observations.Rows())
            {
                var day = period.LastDay.PlusDays(delay);
                if (!byDay.TryGetValue(day, out var due))
                    byDay[day] = due = [];
                due.Add((series, period));
            }
        }

        draft.Notes.Add(
            "Publication times are simulated from the delay, so results built on them are pseudo-real-time."
        );
        return byDay.Select(day => new Release(
            draft.Dataset,
            new(Moment.EndOf(day.Key), Basis.Simulated),
            Coverage.Partial,
            [.. day.Value.Select(OnePeriod)],
            source
        )
        {
            IsFromDelay = true,
        });
    }

    private static SeriesStatement OnePeriod((SeriesStatement Series, TimePeriod Period) due)
    {
        var cells = due.Series.Observations;
        var period = due.Period;
        return new(
            due.Series.Name,
            Observations.Adopt(period.Frequency, period.Index, [cells.CellAt(period.Index)]),
            period == cells.First ? due.Series.Metadata : Metadata.None
        );
    }
}
