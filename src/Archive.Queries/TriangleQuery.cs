using System.Globalization;
using Archive.Core;
using Archive.Queries.Contracts;
using NodaTime;

namespace Archive.Queries;

/// <summary>Every vintage of one series: a row for each period and a column for each vintage, or the same in another layout.</summary>
internal static class TriangleQuery
{
    public static Table Run(InformationSet everything, TriangleRequest request)
    {
        var layout = OptionChecks.OneOf(request.Layout ?? "wide", TriangleRequest.Layouts, "layout");
        OptionChecks.CheckRange(request.From, request.To);
        var series = SeriesSelection.One(everything, request.Series, request.Dataset);
        var known = everything.KnownOrRefuse(request.AsOf, series);
        var zone = known.ZoneOf(series.Dataset);
        var since = request.Since?.In(zone) ?? Instant.MinValue;
        Snapshot[] snapshots =
        [
            .. Snapshot
                .OfAll(known, series, request.Shape)
                .Where(snapshot => snapshot.Published >= since)
                .Select(snapshot => snapshot with { Cells = snapshot.Cells.Between(request.From, request.To) }),
        ];

        // ALFRED has one vintage a day, so a day's last stands for it.
        var daily = snapshots.GroupBy(
            snapshot => snapshot.Published.InZone(zone).Date,
            (day, ofDay) => (Day: day, ofDay.Last().Cells)
        );
        Table table = layout switch
        {
            "wide" => new(
                "triangle",
                ["period", .. snapshots.Select(snapshot => known.Describe(snapshot.Published, series).ToString())],
                PanelLayouts.Grid([.. snapshots.Select(snapshot => snapshot.Cells)], period => period)
            ),
            "long" => new(
                "triangle",
                ["series", "period", "published", "value", "state"],
                [
                    .. snapshots.SelectMany(
                        (now, i) =>
                            LongRows(
                                series,
                                known.Describe(now.Published, series),
                                snapshots[Math.Max(0, i - 1)].Cells,
                                now.Cells
                            )
                    ),
                ]
            ),
            "alfred" => new(
                "triangle",
                [
                    "observation_date",
                    .. daily.Select(vintage =>
                        $"{series.Name}_{vintage.Day.ToString("yyyyMMdd", CultureInfo.InvariantCulture)}"
                    ),
                ],
                PanelLayouts.Grid([.. daily.Select(vintage => vintage.Cells)], period => Moment.EndOf(period.FirstDay))
            ),
            _ => new(
                "triangle",
                ["observation_date", series.Name, "realtime_start_date", "realtime_end_date"],
                [.. IntervalsOf(daily).Select(interval => interval.ToRow())]
            ),
        };
        return table with { Title = $"Vintages of {series}", Notes = [.. BasisNotes.For(known, series)] };
    }

    /// <summary>A vintage's cells and its withdrawals, so that the table imports as a change log with the same vintages.</summary>
    private static IEnumerable<object?[]> LongRows(
        object series,
        object published,
        Observations before,
        Observations cells
    ) =>
        from period in cells.Rows().Concat(before.Rows()).Select(row => row.Period).Distinct().Order()
        select new object?[] { series, period, published, cells[period], Cell.StateName(cells.CellAt(period.Index)) };

    public static List<object?[]> Intervals(IEnumerable<(LocalDate Day, Observations Cells)> vintages) =>
        IntervalsOf(vintages).ConvertAll(interval => interval.ToRow());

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
}
