using System.Globalization;
using Archive.Core;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Queries;

/// <summary>
/// Every vintage of one series: a row for each period and a column for each vintage, or the same in another layout.
/// </summary>
internal static class TriangleQuery
{
    public static Table Run(InformationSet everything, TriangleRequest request)
    {
        var layout = Spelling.OneOf(request.Layout ?? "wide", TriangleRequest.Layouts, "layout");
        OptionChecks.CheckRange(request.From, request.To);
        var series = SeriesSelection.One(everything, request.Series, request.Dataset);
        var known = everything.KnownOrRefuse(request.AsOf, series);

        var zone = known.ZoneOf(series.Dataset);
        var since = request.Since?.In(zone) ?? Instant.MinValue;
        var snapshots = Snapshot
            .OfAll(known, series, request.Shape)
            .Where(snapshot => snapshot.Published >= since)
            .Select(snapshot => snapshot with { Cells = snapshot.Cells.Between(request.From, request.To) })
            .ToArray();

        var table = layout switch
        {
            "wide" => Wide(known, series, snapshots),
            "long" => Long(known, series, snapshots),
            "alfred" => Alfred(series, LastOfEachDay(snapshots, zone)),
            _ => AlfredLong(series, LastOfEachDay(snapshots, zone)),
        };
        return table with { Title = $"Vintages of {series}", Notes = [.. BasisNotes.For(known, series)] };
    }

    /// <summary>Each value with the days on which it stood, by period and then by day.</summary>
    public static List<ValueInterval> IntervalsOf(IEnumerable<(LocalDate Day, Observations Cells)> vintages)
    {
        var byPeriod = new SortedDictionary<int, List<ValueInterval>>();
        var before = Observations.Empty(Frequency.Daily);
        foreach (var (day, cells) in vintages)
        {
            foreach (var index in Differences.All(before, cells))
            {
                if (!Cell.IsAbsent(before.CellAt(index)))
                {
                    var earlier = byPeriod[index];
                    earlier[^1] = earlier[^1] with { LastDay = day.PlusDays(-1) };
                }

                if (Cell.IsAbsent(cells.CellAt(index)))
                    continue;

                var period = new TimePeriod(cells.Frequency, index);
                byPeriod.TryAdd(index, []);
                byPeriod[index].Add(new ValueInterval(period, cells[period], day, LocalDate.MaxIsoValue));
            }

            before = cells;
        }

        return [.. byPeriod.Values.SelectMany(intervals => intervals)];
    }

    private static Table Wide(InformationSet known, SeriesId series, Snapshot[] snapshots)
    {
        var headings = snapshots.Select(snapshot => known.Describe(snapshot.Published, series).ToString());
        var rows = PanelLayouts.Grid([.. snapshots.Select(snapshot => snapshot.Cells)], period => period);
        return new Table("triangle", ["period", .. headings], rows);
    }

    /// <summary>
    /// Each vintage's cells and withdrawals, so that the table imports as a change log with the same vintages.
    /// </summary>
    private static Table Long(InformationSet known, SeriesId series, Snapshot[] snapshots)
    {
        // The name and each time are boxed once, for all their rows.
        object name = series;
        var rows = new List<object?[]>();
        for (var i = 0; i < snapshots.Length; i++)
        {
            object published = known.Describe(snapshots[i].Published, series);
            var cells = snapshots[i].Cells;
            var before = snapshots[Math.Max(0, i - 1)].Cells;
            var periods = cells.Rows().Concat(before.Rows()).Select(row => row.Period);
            foreach (var period in periods.Distinct().Order())
                rows.Add([name, period, published, cells[period], Cell.StateName(cells.CellAt(period.Index))]);
        }

        return new Table("triangle", ["series", "period", "published", "value", "state"], rows);
    }

    private static Table Alfred(SeriesId series, (LocalDate Day, Observations Cells)[] vintages)
    {
        var days = vintages.Select(vintage => vintage.Day.ToString("yyyyMMdd", CultureInfo.InvariantCulture));
        var headings = days.Select(day => $"{series.Name}_{day}");
        var columns = Array.ConvertAll(vintages, vintage => vintage.Cells);
        var rows = PanelLayouts.Grid(columns, period => Moment.EndOf(period.FirstDay));
        return new Table("triangle", ["observation_date", .. headings], rows);
    }

    private static Table AlfredLong(SeriesId series, (LocalDate Day, Observations Cells)[] vintages)
    {
        var rows = IntervalsOf(vintages).ConvertAll(interval => interval.ToRow());
        return new Table(
            "triangle",
            ["observation_date", series.Name, "realtime_start_date", "realtime_end_date"],
            rows
        );
    }

    /// <summary>ALFRED has one vintage a day, so a day's last stands for it.</summary>
    private static (LocalDate Day, Observations Cells)[] LastOfEachDay(Snapshot[] snapshots, DateTimeZone zone)
    {
        var days = snapshots.GroupBy(snapshot => snapshot.Published.InZone(zone).Date);
        return [.. days.Select(day => (day.Key, day.Last().Cells))];
    }
}
