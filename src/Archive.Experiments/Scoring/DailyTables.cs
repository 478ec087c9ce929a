using Archive.Core;
using Archive.Experiments.Contracts;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>
/// Scores the nowcasts of the next period to be published by how close its release was, and against forecasting it once, as soon as the period before is out:
/// tables 2 to 4 of Garnitskiy (2020).
/// </summary>
internal static class DailyTables
{
    /// <param name="monthly">The forecasts from which the once-a-period yardstick is taken.</param>
    public static (IReadOnlyList<DayScore> ByDays, Table Gain) Of(
        IReadOnlyList<ScoredSample> samples,
        IEnumerable<ForecastRecorded> monthly,
        Func<Quantity, Outcomes> outcomesOf
    )
    {
        var yardsticks = monthly
            .Where(forecast => forecast.Result.Failure is null)
            .OrderBy(forecast => forecast.Origin)
            .ToLookup(forecast => (forecast.Model, Quantity.Of(forecast), forecast.Period));
        var byDays = new List<DayScore>();
        var overall = new List<object?[]>();
        foreach (var model in samples.GroupBy(sample => (sample.Model, sample.Quantity)))
        {
            var outcomes = outcomesOf(model.Key.Quantity);
            Scored[] nowcasts =
            [
                .. model
                    .SelectMany(sample => sample.Cases)
                    .Where(one => outcomes.IsNextToCome(one.Outcome.Period, one.Forecast.Origin))
                    .OrderBy(one => one.Outcome.Period)
                    .ThenBy(one => one.Forecast.Origin),
            ];
            overall.Add([model.Key.Model, .. Accuracy(nowcasts).ToCells()]);
            byDays.AddRange(
                nowcasts
                    .GroupBy(one => DaysToRelease(one, outcomes.Zone))
                    .OrderByDescending(days => days.Key)
                    .Select(days => new DayScore(model.Key.Model, days.Key, Accuracy([.. days])))
            );

            NowcastAccuracy Accuracy(Scored[] cases)
            {
                var daily = model.First() with { Cases = cases };
                var paired = daily with
                {
                    Cases =
                    [
                        .. cases
                            .Select(one => one with { Benchmark = Yardstick(one.Outcome.Period) })
                            .Where(one => one.Benchmark is not null),
                    ],
                };
                var once = paired.OfBenchmark();
                return new NowcastAccuracy(
                    cases.Length,
                    daily.Rmse,
                    daily.Mae,
                    daily.RmseRatio,
                    daily.MaeRatio,
                    once.Rmse,
                    once.Mae,
                    1 - paired.RmseRatio,
                    1 - paired.MaeRatio,
                    daily.Quantity.Target,
                    daily.Quantity.Transform
                );
            }

            ForecastRecorded? Yardstick(TimePeriod period) =>
                yardsticks[(model.Key.Model, model.Key.Quantity, period)]
                    .FirstOrDefault(forecast => outcomes.IsNextToCome(period, forecast.Origin));
        }

        var gain = new Table("daily-gain", ["model", .. NowcastAccuracy.Columns], overall)
        {
            Title = "Daily nowcasts against one forecast a period",
        };
        return (byDays, gain);
    }

    /// <summary>The business days after the origin's, up to that of the first release.</summary>
    private static int DaysToRelease(Scored one, DateTimeZone zone) =>
        BrazilianCalendar
            .BusinessDays(one.Forecast.Origin.InZone(zone).Date.PlusDays(1), one.Outcome.FirstSeen.InZone(zone).Date)
            .Count();
}
