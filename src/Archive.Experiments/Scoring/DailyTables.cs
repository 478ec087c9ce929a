using Archive.Core;
using Archive.Experiments.Contracts;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>
/// Scores the nowcasts of the next period to be published by how close its release was, and against forecasting it
/// once, as soon as the period before is out: tables 2 to 4 of Garnitskiy (2020).
/// </summary>
internal static class DailyTables
{
    /// <param name="monthly">The forecasts from which the once-a-period yardstick is taken.</param>
    public static (IReadOnlyList<DayScore> ByDays, Table Gain) Of(
        IReadOnlyList<ScoredSample> samples,
        IEnumerable<ForecastRecorded> monthly,
        OutcomeCache outcomeCache
    )
    {
        var monthlyByModel = monthly
            .Where(forecast => forecast.Result.Failure is null)
            .OrderBy(forecast => forecast.Origin)
            .ToLookup(forecast => (forecast.Model, Quantity.Of(forecast)));

        var byDays = new List<DayScore>();
        var gainRows = new List<object?[]>();
        foreach (var horizons in samples.GroupBy(sample => (sample.Model, sample.Quantity)))
        {
            var outcomes = outcomeCache.For(horizons.Key.Quantity);
            var yardsticks = FirstNowcasts(monthlyByModel[horizons.Key], outcomes);
            var nowcasts = horizons.First() with { Cases = Nowcasts(horizons, outcomes) };
            gainRows.Add([nowcasts.Model, .. Accuracy(nowcasts, yardsticks).ToCells()]);

            var days = nowcasts.Cases.GroupBy(scored => DaysToRelease(scored, outcomes.Zone));
            foreach (var day in days.OrderByDescending(day => day.Key))
            {
                var accuracy = Accuracy(nowcasts with { Cases = [.. day] }, yardsticks);
                byDays.Add(new DayScore(nowcasts.Model, day.Key, accuracy));
            }
        }

        var gain = new Table("daily-gain", ["model", .. NowcastAccuracy.Columns], gainRows)
        {
            Title = "Daily nowcasts against one forecast a period",
        };
        return (byDays, gain);
    }

    /// <summary>The forecasts, at any horizon, of the period that was next to be published.</summary>
    private static ScoredForecast[] Nowcasts(IEnumerable<ScoredSample> horizons, Outcomes outcomes)
    {
        var nowcasts = horizons
            .SelectMany(sample => sample.Cases)
            .Where(scored => outcomes.IsNextToCome(scored.Period, scored.Forecast.Origin));
        return [.. nowcasts.OrderBy(scored => scored.Period).ThenBy(scored => scored.Forecast.Origin)];
    }

    /// <summary>Finds a period's first forecast made after the period before came out, if there is one.</summary>
    /// <param name="forecasts">In order of origin.</param>
    private static Func<TimePeriod, ForecastRecorded?> FirstNowcasts(
        IEnumerable<ForecastRecorded> forecasts,
        Outcomes outcomes
    )
    {
        var byPeriod = forecasts.ToLookup(forecast => forecast.Period);
        return period => byPeriod[period].FirstOrDefault(forecast => outcomes.IsNextToCome(period, forecast.Origin));
    }

    private static NowcastAccuracy Accuracy(ScoredSample daily, Func<TimePeriod, ForecastRecorded?> yardstickOf)
    {
        var paired = daily.Against(scored => yardstickOf(scored.Period));
        var monthly = paired.OfBenchmark();
        return new NowcastAccuracy(
            daily.Cases.Count,
            daily.Rmse,
            daily.Mae,
            daily.RmseRatio,
            daily.MaeRatio,
            monthly.Rmse,
            monthly.Mae,
            RmseGain: 1 - paired.RmseRatio,
            MaeGain: 1 - paired.MaeRatio,
            daily.Quantity.Target,
            daily.Quantity.Transform
        );
    }

    /// <summary>The business days after the origin's, up to that of the first release.</summary>
    private static int DaysToRelease(ScoredForecast scored, DateTimeZone zone)
    {
        var originDay = scored.Forecast.Origin.InZone(zone).Date;
        var releaseDay = scored.Outcome.FirstSeen.InZone(zone).Date;
        return BrazilianCalendar.BusinessDays(originDay.PlusDays(1), releaseDay).Count();
    }
}
