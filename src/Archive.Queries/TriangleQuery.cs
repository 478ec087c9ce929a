using System.Globalization;
using Archive.Core;
using NodaTime;

namespace Archive.Queries;

internal sealed record TriangleRequest(string Series)
{
    public string? Dataset { get; init; }

    /// <summary>Leaves out the vintages published before it; see <see cref="TriangleQuery.Start"/>.</summary>
    public Moment? Since { get; init; }

    public Moment? AsOf { get; init; }

    public TimePeriod? From { get; init; }

    public TimePeriod? To { get; init; }

    public Shape Shape { get; init; } = Shape.AsPublished;

    /// <summary>One of <see cref="TriangleQuery.Layouts"/>.</summary>
    public string? Layout { get; init; }
}

/// <summary>Every vintage of one series: a row for each period and a column for each vintage, or the same in another layout.</summary>
internal static class TriangleQuery
{
    public static readonly string[] Layouts = ["wide", "long", "alfred", "alfred-long"];

    /// <summary>Reads the start of a span of time: a day, month or year means its first moment, not its last.</summary>
    public static Moment Start(string text) =>
        TimePeriod.TryParse(text, out var period) ? Moment.Local(period.FirstDay.AtMidnight()) : Moment.Parse(text);

    public static Table Run(InformationSet everything, TriangleRequest request)
    {
        var layout = OptionChecks.OneOf(request.Layout ?? "wide", Layouts, "layout");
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
                Intervals(daily)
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

    /// <summary>A row for each value with the first and last day on which it stood.</summary>
    public static List<object?[]> Intervals(IEnumerable<(LocalDate Day, Observations Cells)> vintages)
    {
        const int LastDayColumn = 3;
        var rows = new SortedDictionary<int, List<object?[]>>();
        var before = Observations.Empty(Frequency.Daily);
        foreach (var (day, cells) in vintages)
        {
            foreach (var index in Differences.All(before, cells))
            {
                if (!Cell.IsAbsent(before.CellAt(index)))
                    rows[index][^1][LastDayColumn] = Moment.EndOf(day.PlusDays(-1));
                if (Cell.IsAbsent(cells.CellAt(index)))
                    continue;
                var period = new TimePeriod(cells.Frequency, index);
                rows.TryAdd(index, []);
                rows[index]
                    .Add([
                        Moment.EndOf(period.FirstDay),
                        cells[period],
                        Moment.EndOf(day),
                        Moment.EndOf(LocalDate.MaxIsoValue),
                    ]);
            }
            before = cells;
        }
        return [.. rows.Values.SelectMany(ofPeriod => ofPeriod)];
    }
}
