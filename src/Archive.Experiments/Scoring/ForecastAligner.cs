using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>
/// Lines up several models' forecasts of one quantity at one horizon. Models that keep the same calendar are compared
/// at the origins that all of them have. Where calendars differ, the one with the fewest origins for a period leads,
/// and each other gives the forecast that stood at the leader's origin.
/// </summary>
internal static class ForecastAligner
{
    /// <summary>One row for each comparison, with a forecast of every model, by period and origin.</summary>
    /// <param name="models">Each model's forecasts; none is empty.</param>
    public static List<ForecastRecorded[]> Align(IReadOnlyList<ForecastRecorded[]> models)
    {
        var calendars = GroupByCalendar(models);
        var sharedOrigins = calendars.ConvertAll(calendar => SharedOrigins(calendar, models));

        // Rows are put together calendar by calendar, and then set in the order of the models.
        var modelInColumn = calendars.SelectMany(calendar => calendar).ToList();
        var columnOfModel = Enumerable.Range(0, models.Count).Select(model => modelInColumn.IndexOf(model)).ToArray();

        var rows = new List<ForecastRecorded[]>();
        foreach (var period in sharedOrigins[0].Select(origins => origins.Key).Order())
        {
            var ofPeriod = sharedOrigins.Select(calendar => calendar[period].ToArray()).ToArray();
            foreach (var row in MatchAcrossCalendars(ofPeriod))
                rows.Add(Array.ConvertAll(columnOfModel, column => row[column]));
        }

        return rows;
    }

    /// <summary>
    /// The indexes of the models that keep each calendar. Our own share one. A submitted model joins the first with
    /// which it shares most origins.
    /// </summary>
    private static List<List<int>> GroupByCalendar(IReadOnlyList<ForecastRecorded[]> models)
    {
        var origins = models.Select(forecasts => forecasts.Select(forecast => forecast.Origin).ToHashSet()).ToArray();
        var calendars = new List<List<int>>();
        foreach (var model in Enumerable.Range(0, models.Count).OrderBy(IsSubmitted))
        {
            var joined = IsSubmitted(model)
                ? calendars.Find(calendar => KeepSameCalendar(origins[calendar[0]], origins[model]))
                : calendars.FirstOrDefault();
            if (joined is null)
                calendars.Add([model]);
            else
                joined.Add(model);
        }

        return calendars;

        bool IsSubmitted(int model) => models[model][0].Provenance.IsSubmitted;
    }

    /// <summary>
    /// By period, the forecasts at each origin at which all of a calendar's models have one, in time order.
    /// </summary>
    private static ILookup<TimePeriod, ForecastRecorded[]> SharedOrigins(
        List<int> calendar,
        IReadOnlyList<ForecastRecorded[]> models
    )
    {
        var byOrigin = calendar
            .SelectMany(model => models[model])
            .GroupBy(forecast => (forecast.Period, forecast.Origin));
        var complete = byOrigin
            .Select(forecasts => forecasts.ToArray())
            .Where(forecasts => forecasts.Length == calendar.Count);
        return complete.OrderBy(Origin).ToLookup(forecasts => forecasts[0].Period);
    }

    /// <summary>True when, over the time that both cover, each shares most of its origins with the other.</summary>
    private static bool KeepSameCalendar(HashSet<Instant> first, HashSet<Instant> second)
    {
        var from = Instant.Max(first.Min(), second.Min());
        var to = Instant.Min(first.Max(), second.Max());
        var shared = first.Count(second.Contains);
        return 2 * shared > Math.Max(first.Count(IsCovered), second.Count(IsCovered));

        bool IsCovered(Instant origin) => from <= origin && origin <= to;
    }

    /// <param name="calendars">
    /// For each calendar, its origins for one period in time order, each with its models' forecasts.
    /// </param>
    private static List<ForecastRecorded[]> MatchAcrossCalendars(ForecastRecorded[][][] calendars)
    {
        // On a tie the last leads, so that ours get no later information than an outside forecaster had.
        var leader = calendars.Reverse().MinBy(origins => origins.Length)!;
        if (leader.Length == 0)
            return [];

        var rows = new List<ForecastRecorded[]>();
        var used = new HashSet<ForecastRecorded[]>();
        foreach (var origin in leader.Select(Origin))
        {
            var standing = Array.ConvertAll(calendars, origins =>
                Array.FindLast(origins, forecasts => Origin(forecasts) <= origin)
            );
            if (standing.Any(forecasts => forecasts is null || used.Contains(forecasts)))
                continue;

            used.UnionWith(standing!);
            rows.Add([.. standing.SelectMany(forecasts => forecasts!)]);
        }

        if (rows.Count > 0)
            return rows;

        // Someone's first forecast came after the leader's last: compare those that stood once all had one.
        var ready = calendars.Max(origins => Origin(origins[0]));
        var standingThen = calendars.SelectMany(origins => origins.Last(forecasts => Origin(forecasts) <= ready));
        return [standingThen.ToArray()];
    }

    private static Instant Origin(ForecastRecorded[] forecasts) => forecasts[0].Origin;
}
