using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.UseCases.Forecasts;
using Archive.Web.Views;
using NodaTime;

namespace Archive.Web.Charts;

/// <summary>The pictures of an experiment's forecasts of one quantity. A model keeps its colour in all of them.</summary>
/// <param name="forecasts">Those that have a value, by origin.</param>
internal sealed class ForecastCharts(
    View view,
    ExperimentRecords records,
    ForecastRecorded[] forecasts,
    List<string> models,
    Outcomes outcomes
)
{
    private const int MaxHairs = 80;
    private const int MaxNamed = 6;
    private const int MinCasesADay = 8;
    private const int DaysPooled = 5;

    /// <summary>Every release of the target and of the models' inputs, oldest first.</summary>
    private (Instant Published, string Name)[] Releases =>
        field ??= [
            .. (records.Experiment?.Models.SelectMany(model => model.SeriesNames).Select(name => name.Text) ?? [])
                .Append(forecasts[0].Target)
                .Distinct()
                .SelectMany(name => records.Data.Match(name, records.Experiment?.Dataset))
                .Distinct()
                .SelectMany(series => records.Data.Releases(series).Select(release => (release.Published, series.Name)))
                .OrderBy(release => release.Published),
        ];

    /// <summary>For each period, newest first, every model's forecast as it moved.</summary>
    public Chart Paths(string units)
    {
        var periods = forecasts.GroupBy(forecast => forecast.Period).OrderByDescending(period => period.Key).ToArray();
        var levels = forecasts
            .Where(HasBand)
            .Select(forecast => (From: forecast.Result.Quantiles[0].Level, To: forecast.Result.Quantiles[^1].Level))
            .Distinct()
            .ToArray();
        return new(
            "path",
            view.Translate("The forecast as releases arrived"),
            units,
            Chart.Fitting(periods.Select(Path))
        )
        {
            Chooser = view.Translate("Period"),
            Chosen = periods
                .OrderBy(period => (outcomes.Of(period.Key) is null, period.First().Origin == period.Last().Origin))
                .First()
                .Key.ToString(),
            LabelsEnds = true,
            Bands = levels switch
            {
                [] => null,
                [var (from, to)] => view.Translate(
                    "Show quantiles {0} to {1}",
                    view.Language.Percent(from),
                    view.Language.Percent(to)
                ),
                _ => view.Translate("Show the widest quantiles"),
            },
        };
    }

    /// <summary>For each model, a hair from each origin's last known value through its forecasts, over the outcomes.</summary>
    public Chart Fan(string units, string chosen)
    {
        var first = forecasts.Min(forecast => forecast.Period);
        var last = forecasts.Max(forecast => forecast.Period);
        Line happened = new(
            view.Translate("Outcome"),
            [
                .. Enumerable
                    .Range(-2, last.Since(first) + 3)
                    .Select(first.Plus)
                    .Where(period => outcomes.Of(period) is not null)
                    .Select(period => new object?[] { period, outcomes.Of(period)!.Value.Value }),
            ],
            Colour: Line.Ink
        );
        var frames = ByModel(forecasts).Select(own => new Frame(own.Key, [Hairs(own), happened]));
        return new(
            "fan",
            view.Translate("Forecasts from each vintage"),
            $"{units}. {view.Translate("Each thin line starts at the last value known when it was made.")}",
            Chart.Fitting(frames)
        )
        {
            Chooser = view.Translate("Model"),
            Chosen = chosen,
        };
    }

    /// <summary>From the table by-days of an evaluation; null unless it has several days. Days with few cases are pooled by the week.</summary>
    public Chart? ByDays(Table table, Quantity quantity)
    {
        var rows = RowsOf(table, quantity, "model", "days_to_release", "n", "rmse")
            .Select(row => (Model: (string)row[0]!, Days: (int)row[1]!, Cases: (int)row[2]!, Rmse: (double)row[3]!))
            .ToArray();
        // With one nowcast of each period, the days would differ only by the calendar.
        var isFollowed = forecasts
            .Where(forecast => forecast.Horizon <= 0)
            .GroupBy(forecast => forecast.Period)
            .Any(period => period.First().Origin != period.Last().Origin);
        if (
            rows.DistinctBy(row => row.Days).Count() < 2
            || (!isFollowed && forecasts.Any(forecast => forecast.Horizon > 0))
        )
            return null;
        var width =
            rows.Average(row => row.Cases) < MinCasesADay && rows.Max(row => row.Days) > 4 * DaysPooled
                ? DaysPooled
                : 1;
        var lines = rows.GroupBy(row => row.Model)
            .Select(own => new Line(
                own.Key,
                [
                    .. own.GroupBy(row => row.Days / width)
                        .OrderByDescending(pool => pool.Key)
                        .Select(pool =>
                            new object?[]
                            {
                                pool.Key * width + width / 2,
                                Math.Sqrt(
                                    pool.Sum(row => row.Cases * row.Rmse * row.Rmse) / pool.Sum(row => row.Cases)
                                ),
                                $"n = {pool.Sum(row => row.Cases)}",
                            }
                        ),
                ],
                Colour: models.IndexOf(own.Key)
            ));
        var subtitle =
            width == 1
                ? view.Translate("Root mean squared error")
                : view.Translate("Root mean squared error, pooled over five days");
        return new("days", view.Translate("Error as the release comes closer"), subtitle, [new("", [.. lines])])
        {
            X = Axis.Countdown,
            XTitle = view.Translate("Business days to release"),
            LabelsEnds = true,
        };
    }

    /// <summary>From an evaluation's scores, each horizon at its median distance from the release; null unless there are several, and one lies ahead.</summary>
    public Chart? ByHorizon(Table scores, Quantity quantity)
    {
        var days = forecasts
            .Where(forecast => outcomes.Of(forecast.Period) is not null)
            .GroupBy(forecast => forecast.Horizon)
            .ToDictionary(
                own => own.Key,
                own =>
                    own.Select(forecast => (outcomes.Of(forecast.Period)!.Value.FirstSeen - forecast.Origin).Days)
                        .Order()
                        .ElementAt(own.Count() / 2)
            );
        var rows = RowsOf(scores, quantity, "model", "horizon", "rmse", "n")
            .Where(row => days.ContainsKey((int)row[1]!));
        var lines = rows.GroupBy(row => (string)row[0]!)
            .Select(own => new Line(
                own.Key,
                [
                    .. own.OrderByDescending(row => row[1])
                        .Select(row => new[] { days[(int)row[1]!], row[2], $"h = {row[1]}, n = {row[3]}" }),
                ],
                Colour: models.IndexOf(own.Key)
            ));
        return days.Count < 2 || days.Keys.Max() <= 0
            ? null
            : new(
                "horizon",
                view.Translate("Error by horizon"),
                view.Translate("Root mean squared error"),
                [new("", [.. lines])]
            )
            {
                X = Axis.Countdown,
                XTitle = view.Translate("Median days to release"),
                LabelsEnds = true,
            };
    }

    private static IEnumerable<object?[]> RowsOf(Table table, Quantity quantity, params string[] columns) =>
        table
            .Only([.. columns, "target", "transform"])
            .Rows.Where(row => Equals(row[^2], quantity.Target) && Equals(row[^1], quantity.Transform));

    private static bool HasBand(ForecastRecorded forecast) => forecast.Result.Quantiles.Count > 1;

    private IEnumerable<IGrouping<string, ForecastRecorded>> ByModel(IEnumerable<ForecastRecorded> some) =>
        some.GroupBy(forecast => forecast.Model).OrderBy(own => models.IndexOf(own.Key));

    private Frame Path(IGrouping<TimePeriod, ForecastRecorded> period)
    {
        var outcome = outcomes.Of(period.Key);
        var end = records.Describe(
            Instant.Max(outcome?.FirstSeen ?? period.Last().Origin, period.Last().Origin),
            period.First().Dataset
        );
        var lines = new List<Line>();
        foreach (var own in ByModel(period))
        {
            var colour = models.IndexOf(own.Key);
            lines.Add(
                new(
                    own.Key,
                    [
                        .. own.Select(forecast =>
                            new object?[] { records.OriginOf(forecast), forecast.Result.Value, null, forecast.Id }
                        ),
                        [end, own.Last().Result.Value],
                    ],
                    Stroke.Step,
                    colour
                )
            );
            var steps = own.Zip(own.Skip(1).Select(records.OriginOf).Append(end))
                .Where(step => HasBand(step.First))
                .SelectMany(step =>
                    new[] { records.OriginOf(step.First), step.Second }.Select(edge =>
                        new object?[]
                        {
                            edge,
                            step.First.Result.Quantiles[0].Value,
                            step.First.Result.Quantiles[^1].Value,
                        }
                    )
                );
            if (own.Any(HasBand))
                lines.Add(new(own.Key, [.. steps], Stroke.Band, colour));
        }
        if (outcome is { Value: var value })
        {
            lines.Add(
                new(
                    view.Translate("Outcome"),
                    [
                        [records.OriginOf(period.First()), value],
                        [end, value],
                    ],
                    Stroke.Dashed,
                    Line.Ink
                )
            );
            lines.Add(
                new(
                    view.Translate("Outcome"),
                    [
                        [end, value],
                    ],
                    Stroke.Dots,
                    Line.Ink
                )
            );
        }
        return new(period.Key.ToString(), lines)
        {
            Remarks = Arrivals([.. period.DistinctBy(forecast => forecast.Origin)]),
        };
    }

    /// <summary>For each origin but the first, the inputs that were released since the one before.</summary>
    private Dictionary<string, string> Arrivals(ForecastRecorded[] origins)
    {
        var span = Releases
            .SkipWhile(release => release.Published <= origins[0].Origin)
            .TakeWhile(release => release.Published <= origins[^1].Origin)
            .ToArray();
        return (
            from pair in origins.Zip(origins.Skip(1))
            let names = span.Where(release =>
                    release.Published > pair.First.Origin && release.Published <= pair.Second.Origin
                )
                .Select(release => release.Name)
                .Distinct()
                .ToArray()
            where names.Length > 0
            select (
                records.OriginOf(pair.Second).ToString(),
                view.Translate(
                    "Released: {0}",
                    names.Length > MaxNamed ? view.Translate("{0} series", names.Length) : string.Join(", ", names)
                )
            )
        ).ToDictionary();
    }

    private Line Hairs(IGrouping<string, ForecastRecorded> own)
    {
        var origins = own.GroupBy(forecast => forecast.Origin).ToArray();
        var points = new List<object?[]>();
        var step = (origins.Length + MaxHairs - 1) / MaxHairs;
        foreach (var origin in origins.Where((_, index) => (origins.Length - 1 - index) % step == 0))
        {
            ForecastRecorded[] ahead = [.. origin.OrderBy(forecast => forecast.Period)];
            var made = Language.Brief(records.OriginOf(ahead[0]));
            if (outcomes.NewestKnown(ahead[0].Period, origin.Key) is var (period, value))
                points.Add([period, value, made]);
            points.AddRange([
                .. ahead.Select(forecast =>
                    new object?[] { forecast.Period, forecast.Result.Value, made, forecast.Id }
                ),
                [ahead[^1].Period, null],
            ]);
        }
        return new(
            step == 1 ? own.Key : view.Translate("{0}, one origin in {1}", own.Key, step),
            points,
            Stroke.Hair,
            models.IndexOf(own.Key)
        );
    }
}
