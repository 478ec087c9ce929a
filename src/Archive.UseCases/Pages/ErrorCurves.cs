using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Experiments.Scoring;

namespace Archive.UseCases.Pages;

/// <param name="Horizon">Null where the point is for a number of days, whatever the horizon.</param>
internal readonly record struct ErrorPoint(int DaysToRelease, double Rmse, int Cases, int? Horizon = null);

/// <param name="Points">The farthest from the release first.</param>
internal sealed record ErrorCurve(string Model, IReadOnlyList<ErrorPoint> Points);

/// <param name="Source">The scores that the curves were drawn from.</param>
/// <param name="IsPooled">True where each point stands for a week.</param>
internal sealed record ErrorsByDistance(IReadOnlyList<ErrorCurve> Curves, Table Source, bool IsPooled = false);

/// <summary>How each model's error in one quantity falls as the release comes closer.</summary>
/// <param name="forecasts">Those that have a value, by origin.</param>
internal sealed class ErrorCurves(ForecastRecorded[] forecasts, Quantity quantity, Outcomes outcomes)
{
    private const int MinCasesADay = 8;
    private const int DaysInPool = 5;
    private const int MinPools = 4;

    /// <summary>Null unless there are several days. Days with few cases are pooled by the week.</summary>
    public ErrorsByDistance? ByDays(EvaluationResult evaluation)
    {
        var scores = evaluation
            .ByDays.Where(score => IsDrawn(score.Accuracy.Target, score.Accuracy.Transform))
            .ToList();
        if (scores.DistinctBy(score => score.DaysToRelease).Count() < 2)
            return null;

        // With one nowcast of each period, the days would differ only by the calendar.
        if (!HasUpdatedNowcasts() && forecasts.Any(forecast => forecast.Horizon > 0))
            return null;

        var isSparse = scores.Average(score => score.Accuracy.Count) < MinCasesADay;
        var isPooled = isSparse && scores.Max(score => score.DaysToRelease) > MinPools * DaysInPool;
        var width = isPooled ? DaysInPool : 1;
        var curves = scores
            .GroupBy(score => score.Model)
            .Select(model => new ErrorCurve(model.Key, [.. Pool(model, width)]));
        return new([.. curves], evaluation.Report.Tables[0], isPooled);
    }

    /// <summary>Each horizon at its median distance. Null unless there are several, and one lies ahead.</summary>
    public ErrorsByDistance? ByHorizon(EvaluationResult evaluation)
    {
        var daysByHorizon = forecasts
            .Where(forecast => outcomes.Of(forecast.Period) is not null)
            .GroupBy(forecast => forecast.Horizon)
            .ToDictionary(horizon => horizon.Key, MedianDaysToRelease);
        if (daysByHorizon.Count < 2 || daysByHorizon.Keys.Max() <= 0)
            return null;

        var scores = evaluation.Scores.Where(score =>
            IsDrawn(score.Target, score.Transform) && daysByHorizon.ContainsKey(score.Horizon)
        );
        var curves = new List<ErrorCurve>();
        foreach (var model in scores.GroupBy(score => score.Model))
        {
            var points = model
                .OrderByDescending(score => score.Horizon)
                .Select(score => new ErrorPoint(daysByHorizon[score.Horizon], score.Rmse, score.Count, score.Horizon));
            curves.Add(new(model.Key, [.. points]));
        }

        return new(curves, evaluation.Report.Tables[0]);
    }

    private static IEnumerable<ErrorPoint> Pool(IEnumerable<DayScore> scores, int width)
    {
        var pools = scores.GroupBy(score => score.DaysToRelease / width, score => score.Accuracy);
        foreach (var pool in pools.OrderByDescending(pool => pool.Key))
        {
            var cases = pool.Sum(day => day.Count);
            var squaredErrors = pool.Sum(day => day.Count * day.Rmse * day.Rmse);
            var middleDay = pool.Key * width + width / 2;
            yield return new(middleDay, Math.Sqrt(squaredErrors / cases), cases);
        }
    }

    private bool IsDrawn(string target, string transform) =>
        target == quantity.Target && transform == quantity.Transform;

    private bool HasUpdatedNowcasts() =>
        forecasts
            .Where(forecast => forecast.Horizon <= 0)
            .GroupBy(forecast => forecast.Period)
            .Any(period => period.First().Origin != period.Last().Origin);

    private int MedianDaysToRelease(IEnumerable<ForecastRecorded> scored)
    {
        var days = scored.Select(forecast => (outcomes.Of(forecast.Period)!.Value.FirstSeen - forecast.Origin).Days);
        var sorted = days.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
