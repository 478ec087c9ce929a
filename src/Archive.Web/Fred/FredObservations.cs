using System.Globalization;
using Archive.Core;
using Archive.Queries;
using Archive.Web.Routing;
using NodaTime;

namespace Archive.Web.Fred;

/// <summary>series/observations, in its four output types.</summary>
internal sealed class FredObservations
{
    private const int UsualLimit = 100_000;
    private const string AskForLess = "Take it in pages, with 'limit' and 'offset'.";

    private static readonly Parameter First = new("observation_start", "The first day of the observations wanted.");
    private static readonly Parameter Last = new("observation_end", "Their last day.");
    private static readonly Parameter VintageDates = new(
        "vintage_dates",
        "Days separated by commas, in place of a real-time period."
    );
    private static readonly Parameter OutputType = new(
        "output_type",
        "1 by real-time period, 2 by vintage, 3 by vintage with changes only, 4 initial releases."
    );
    private static readonly Parameter Units = new("units", "One of FRED's unit codes.");
    private static readonly Parameter Frequency = new("frequency", "A lower frequency to aggregate to.");
    private static readonly Parameter Aggregation = new("aggregation_method", "avg, sum or eop.");
    private static readonly Parameter OrderBy = new("order_by", "observation_date.");

    private readonly RequestContext _ask;
    private readonly DailyVintages _vintages;
    private readonly LocalDate[]? _listed;
    private readonly Window _window;
    private readonly LocalDate? _first;
    private readonly LocalDate? _last;
    private readonly string _units;

    public FredObservations(RequestContext ask, InformationSet data)
    {
        (_ask, _first, _last) = (ask, ask.Day(First), ask.Day(Last));
        _units = ask.Choice(Units, "lin", "chg", "ch1", "pch", "pc1", "pca", "cch", "cca", "log");
        var frequency = ask.Text(Frequency) is null ? null : ask.Choice(Frequency, DailyVintages.FrequencyCodes);
        // Some clients always send FRED's default, with or without a frequency.
        var series = ask.Series(data);
        var aggregation = frequency is null && ask.Text(Aggregation) == "avg" ? null : ask.Text(Aggregation);
        _vintages = new DailyVintages(data, series).Shaped(_units, frequency, aggregation);
        _listed = ask.Text(VintageDates)
            ?.Split(',', StringSplitOptions.TrimEntries)
            .Select(FredRequest.ParseDay)
            .Distinct()
            .Order()
            .ToArray();
        if (_listed is not null && ask.RealTime() is not null)
            throw new RefusalException(
                "parameter.invalid",
                "A real-time period is given as well.",
                "Send one or the other.",
                VintageDates.Name
            );
        if (_first > _last)
            throw new RefusalException(
                "period.range",
                "The observations start after their end.",
                "Swap observation_start and observation_end."
            );
        _window = _listed is null ? ask.RealTime() ?? ask.Today(_vintages.Zone) : new(_listed[0], _listed[^1]);
        data.KnownOrRefuse(Moment.EndOf(_window.End), series);
    }

    public static Parameter[] Parameters { get; } =
    [
        FredRequest.SeriesId,
        First,
        Last,
        VintageDates,
        OutputType,
        Units,
        Frequency,
        Aggregation,
        OrderBy,
        .. FredRequest.Paging,
    ];

    public FredDocument Answer()
    {
        var type = _ask.Choice(OutputType, "1", "2", "3", "4")[0] - '0';
        var (rows, paging) = type switch
        {
            1 => ByPeriod([.. Spans(_window).Where(span => _listed?.Any(span.RealTime.Holds) != false)]),
            4 => ByPeriod(InitialReleases()),
            _ => ByVintage(changesOnly: type == 3),
        };
        return new(
            "observations",
            "observation",
            [
                .. _window.Fields,
                (First.Name, _first ?? new(1600, 1, 1)),
                (Last.Name, _last ?? LocalDate.MaxIsoValue),
                (Units.Name, _units),
                (OutputType.Name, type),
                ("file_type", FredDocument.WantsJson(_ask.Request) ? "json" : "xml"),
                .. paging,
            ],
            rows
        );
    }

    private Observations On(LocalDate day) => _vintages.On(day).Between(AsPeriod(_first), AsPeriod(_last));

    private static TimePeriod? AsPeriod(LocalDate? day) =>
        day is { } given ? TimePeriod.Containing(given, Core.Frequency.Daily) : null;

    /// <summary>Each value with the days of the window on which it stood, by period and then by day.</summary>
    private IEnumerable<Span> Spans(Window window) =>
        TriangleQuery
            .Intervals(_vintages.DaysOf(window).Select(day => (day, On(day))))
            .Select(row => new Span(
                ((Moment)row[0]!).Day,
                (double)row[1]!,
                new(((Moment)row[2]!).Day, LocalDate.Min(((Moment)row[3]!).Day, window.End))
            ));

    /// <summary>As in ALFRED, nothing up to the newest period of the first vintage counts, since its first release was not seen.</summary>
    private List<Span> InitialReleases()
    {
        if (!_vintages.Days.Any(_window.Holds))
            throw new RefusalException(
                "vintage.none",
                "The real-time period holds no vintage of the series.",
                "For all initial releases, send realtime_start=1776-07-04."
            );
        var alreadyOut = _vintages
            .Days.Select(day => _vintages.On(day).LastWithValue)
            .FirstOrDefault(newest => newest is not null)
            ?.FirstDay;
        return
        [
            .. Spans(Window.Always with { End = _window.End })
                .Where(span => span.Date > alreadyOut && !double.IsNaN(span.Value))
                .DistinctBy(span => span.Date)
                .Where(span => _listed?.Contains(span.RealTime.Start) ?? _window.Holds(span.RealTime.Start)),
        ];
    }

    private (IEnumerable<object>, (string, object)[]) ByPeriod(List<Span> spans)
    {
        var (page, paging) = Page(spans);
        _ask.Limits.CheckCells(page.Count, AskForLess);
        return (
            page.Select(span =>
                (object)((string, object)[])[.. span.RealTime.Fields, ("date", span.Date), ("value", span.Value)]
            ),
            paging
        );
    }

    private (IEnumerable<object>, (string, object)[]) ByVintage(bool changesOnly)
    {
        LocalDate[] days = _listed
            ?? [.. _vintages.DaysOf(_window).Where(day => _vintages.Days is [var first, ..] && day >= first)];
        var prefix = _ask.Text(FredRequest.SeriesId)!.ToUpperInvariant();
        var names = Array.ConvertAll(days, day => $"{prefix}_{day.ToString("yyyyMMdd", CultureInfo.InvariantCulture)}");

        // The first column's changes are those of the vintage then in force.
        var earlier =
            days.Length == 0 ? [] : _vintages.Days.Where(day => day <= days[0]).SkipLast(1).TakeLast(1).ToArray();
        var before = changesOnly && earlier is [var previous] ? On(previous) : Observations.Empty(Core.Frequency.Daily);
        var changes = new SortedDictionary<LocalDate, List<(int Column, double Value)>>();
        foreach (var (column, day) in days.Index())
        {
            var cells = On(day);
            foreach (
                var period in Differences.All(before, cells).Select(index => new TimePeriod(cells.Frequency, index))
            )
            {
                changes.TryAdd(period.FirstDay, []);
                changes[period.FirstDay].Add((column, cells[period]));
            }
            before = cells;
        }

        var (page, paging) = Page(changes.ToList());
        _ask.Limits.CheckCells(page.Sum(row => changesOnly ? row.Value.Count : (long)days.Length), AskForLess);
        return (
            page.Select(row =>
                (object)
                    ((string, object)[])
                        [
                            ("date", row.Key),
                            .. (changesOnly ? row.Value : Filled(row.Value, days.Length)).Select(cell =>
                                (names[cell.Column], (object)cell.Value)
                            ),
                        ]
            ),
            paging
        );
    }

    private static IEnumerable<(int Column, double Value)> Filled(List<(int Column, double Value)> changes, int columns)
    {
        var next = 0;
        var value = double.NaN;
        for (var column = 0; column < columns; column++)
        {
            if (next < changes.Count && changes[next].Column == column)
                value = changes[next++].Value;
            yield return (column, value);
        }
    }

    /// <summary>Without a limit every row is given, since fredapi never asks for a second page.</summary>
    private (IReadOnlyList<T> Rows, (string, object)[] Fields) Page<T>(List<T> rows) =>
        _ask.Page(rows, _ask.Choice(OrderBy, "observation_date"), Math.Max(UsualLimit, rows.Count));

    private sealed record Span(LocalDate Date, double Value, Window RealTime);
}
