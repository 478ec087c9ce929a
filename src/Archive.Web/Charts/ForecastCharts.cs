using Archive.Core;
using Archive.UseCases.Pages;
using Archive.Web.Localization;

namespace Archive.Web.Charts;

/// <summary>
/// The pictures of an experiment's forecasts of one quantity. A model keeps its colour in all of them.
/// </summary>
internal sealed class ForecastCharts(Language language, ForecastOverview forecasts)
{
    private const int MaxNamedInputs = 6;

    private readonly ForecastHistory _history = forecasts.History;
    private readonly List<string> _models = [.. forecasts.Models];

    private string Subject
    {
        get
        {
            var title = forecasts.Metadata[Metadata.Title] ?? forecasts.TargetSeries;
            return $"{title}. {language.Units(forecasts.Metadata, forecasts.Transform)}";
        }
    }

    /// <summary>For each period, every model's forecast as it moved.</summary>
    public Chart Paths()
    {
        var frames = Chart.Fitting(_history.Paths().Select(PathFrame));
        return new("path", language.Translate("The forecast as releases arrived"), Subject, frames)
        {
            ChooserLabel = language.Translate("Period"),
            ChosenFrame = _history.MostInformativePeriod().ToString(),
            LabelsEnds = true,
            BandsLabel = BandsLabel(),
        };
    }

    /// <summary>For each model, a hair from each origin's last known value through its forecasts.</summary>
    public Chart Fan()
    {
        var outcomePoints = _history.KnownOutcomes().Select(outcome => ChartPoint.At(outcome.Period, outcome.Value));
        var outcomes = new Line(language.Translate("Outcome"), [.. outcomePoints], Colour: Line.Ink);
        var frames = Chart.Fitting(_history.Fans().Select(fan => new Frame(fan.Model, [Hairs(fan), outcomes])));
        var key = language.Translate("Each thin line starts at the last value known when it was made.");
        return new("fan", language.Translate("Forecasts from each vintage"), $"{Subject}. {key}", frames)
        {
            ChooserLabel = language.Translate("Model"),
            ChosenFrame = forecasts.Model,
        };
    }

    public Chart ByDays(ErrorsByDistance errors)
    {
        var subtitle = errors.IsPooled
            ? language.Translate("Root mean squared error, pooled over five days")
            : language.Translate("Root mean squared error");
        return new(
            "days",
            language.Translate("Error as the release comes closer"),
            subtitle,
            errors.Curves.Select(ErrorLine)
        )
        {
            X = Axis.Countdown,
            XTitle = language.Translate("Business days to release"),
            LabelsEnds = true,
        };
    }

    public Chart ByHorizon(ErrorsByDistance errors)
    {
        var subtitle = language.Translate("Root mean squared error");
        return new("horizon", language.Translate("Error by horizon"), subtitle, errors.Curves.Select(ErrorLine))
        {
            X = Axis.Countdown,
            XTitle = language.Translate("Median days to release"),
            LabelsEnds = true,
        };
    }

    private static string RemarkOn(ErrorPoint point) =>
        point.Horizon is null ? $"n = {point.Cases}" : $"h = {point.Horizon}, n = {point.Cases}";

    /// <summary>Each forecast's outermost quantiles hold until the next forecast, and the last until the end.</summary>
    private static List<object?[]> BandPoints(ModelPath path, Moment end)
    {
        var points = new List<object?[]>();
        var nextOrigins = path.Forecasts.Skip(1).Select(forecast => forecast.Origin).Append(end);
        foreach (var (forecast, until) in path.Forecasts.Zip(nextOrigins))
        {
            var quantiles = forecast.Record.Result.Quantiles;
            if (quantiles.Count < 2)
                continue;

            points.Add(ChartPoint.Band(forecast.Origin, quantiles[0].Value, quantiles[^1].Value));
            points.Add(ChartPoint.Band(until, quantiles[0].Value, quantiles[^1].Value));
        }

        return points;
    }

    private int ColourOf(string model) => _models.IndexOf(model);

    private Line ErrorLine(ErrorCurve curve)
    {
        var points = curve.Points.Select(point => ChartPoint.At(point.DaysToRelease, point.Rmse, RemarkOn(point)));
        return new(curve.Model, [.. points], Colour: ColourOf(curve.Model));
    }

    private string? BandsLabel()
    {
        var levels = _history.BandLevels();
        if (levels.Count == 0)
            return null;
        if (levels.Count > 1)
            return language.Translate("Show the widest quantiles");

        var (lower, upper) = levels[0];
        return language.Translate(
            "Show quantiles {0} to {1}",
            language.Numbers.Percent(lower),
            language.Numbers.Percent(upper)
        );
    }

    private Frame PathFrame(PeriodPaths period)
    {
        var lines = period.Models.SelectMany(path => PathLines(path, period.End)).ToList();
        if (period.Outcome is { } outcome)
        {
            var name = language.Translate("Outcome");
            var released = ChartPoint.At(period.End, outcome);
            lines.Add(new(name, [ChartPoint.At(period.Start, outcome), released], Stroke.Dashed, Line.Ink));
            lines.Add(new(name, [released], Stroke.Dots, Line.Ink));
        }

        var remarks = period.NewInputs.ToDictionary(inputs => inputs.Origin.ToString(), RemarkOn);
        return new(period.Period.ToString(), lines) { Remarks = remarks };
    }

    private IEnumerable<Line> PathLines(ModelPath path, Moment end)
    {
        var colour = ColourOf(path.Model);
        var points = path.Forecasts.Select(one =>
            ChartPoint.OfRecord(one.Origin, one.Record.Result.Value, remark: null, one.Record.Id)
        );
        var last = ChartPoint.At(end, path.Forecasts[^1].Record.Result.Value);
        yield return new(path.Model, [.. points, last], Stroke.Step, colour);

        var band = BandPoints(path, end);
        if (band.Count > 0)
            yield return new(path.Model, band, Stroke.Band, colour);
    }

    private string RemarkOn(NewInputs inputs)
    {
        var series = inputs.Series;
        var names =
            series.Count > MaxNamedInputs ? language.Translate("{0} series", series.Count) : string.Join(", ", series);
        return language.Translate("Released: {0}", names);
    }

    private Line Hairs(ModelFan fan)
    {
        var points = new List<object?[]>();
        foreach (var origin in fan.Origins)
        {
            var made = TimeText.Of(origin.Origin);
            if (origin.LastKnown is { } known)
                points.Add(ChartPoint.At(known.Period, known.Value, made));

            points.AddRange(
                origin.Forecasts.Select(one => ChartPoint.OfRecord(one.Period, one.Result.Value, made, one.Id))
            );
            points.Add(ChartPoint.Gap(origin.Forecasts[^1].Period));
        }

        var name = fan.Stride == 1 ? fan.Model : language.Translate("{0}, one origin in {1}", fan.Model, fan.Stride);
        return new(name, points, Stroke.Hair, ColourOf(fan.Model));
    }
}
