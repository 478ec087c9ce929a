using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Scoring;

/// <summary>
/// Lines up several models' forecasts of one quantity at one horizon. Models that keep the same calendar are compared at the origins that all of them have.
/// Where calendars differ, the one with the fewest origins for a period leads, and each other gives the forecast that stood at the leader's origin.
/// </summary>
internal static class ForecastAligner
{
    /// <summary>One row for each comparison, with a forecast of every model, by period and origin.</summary>
    /// <param name="models">Each model's forecasts; none is empty.</param>
    public static List<ForecastRecorded[]> Of(IReadOnlyList<ForecastRecorded[]> models)
    {
        var calendars = Calendars(models);
        var shared = calendars.ConvertAll(calendar =>
            calendar
                .SelectMany(model => models[model])
                .GroupBy(forecast => (forecast.Period, forecast.Origin))
                .Where(forecasts => forecasts.Count() == calendar.Count)
                .Select(forecasts => forecasts.ToArray())
                .OrderBy(Origin)
                .ToLookup(forecasts => forecasts[0].Period)
        );
        int[] order =
        [
            .. calendars
                .SelectMany(calendar => calendar)
                .Index()
                .OrderBy(place => place.Item)
                .Select(place => place.Index),
        ];
        return
        [
            .. shared[0]
                .Select(period => period.Key)
                .Order()
                .SelectMany(period => Across([.. shared.Select(calendar => calendar[period].ToArray())]))
                .Select(row => Array.ConvertAll(order, place => row[place])),
        ];
    }

    /// <summary>Our own models share a calendar. A submitted one joins the first with which it shares most origins.</summary>
    private static List<List<int>> Calendars(IReadOnlyList<ForecastRecorded[]> models)
    {
        var origins = models.Select(forecasts => forecasts.Select(forecast => forecast.Origin).ToHashSet()).ToArray();
        var calendars = new List<List<int>>();
        foreach (var model in Enumerable.Range(0, models.Count).OrderBy(IsSubmitted))
        {
            if (
                calendars.Find(calendar =>
                    !IsSubmitted(model) || KeepSameCalendar(origins[calendar[0]], origins[model])
                ) is
                { } joined
            )
                joined.Add(model);
            else
                calendars.Add([model]);
        }
        return calendars;

        bool IsSubmitted(int model) => models[model][0].Provenance.IsSubmitted;
    }

    /// <summary>True when, over the time that both cover, each shares most of its origins with the other.</summary>
    private static bool KeepSameCalendar(HashSet<Instant> first, HashSet<Instant> second)
    {
        var from = Instant.Max(first.Min(), second.Min());
        var to = Instant.Min(first.Max(), second.Max());
        return 2 * first.Count(second.Contains) > Math.Max(first.Count(IsCovered), second.Count(IsCovered));

        bool IsCovered(Instant origin) => from <= origin && origin <= to;
    }

    /// <param name="calendars">For each calendar, its origins for one period in time order, each with its models' forecasts.</param>
    private static IEnumerable<ForecastRecorded[]> Across(ForecastRecorded[][][] calendars)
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
            if (!standing.All(forecasts => forecasts is not null && !used.Contains(forecasts)))
                continue;
            used.UnionWith(standing!);
            rows.Add([.. standing.SelectMany(forecasts => forecasts!)]);
        }
        if (rows.Count > 0)
            return rows;

        // Someone's first forecast came after the leader's last: compare those that stood once all had one.
        var ready = calendars.Max(origins => Origin(origins[0]));
        return
        [
            [.. calendars.SelectMany(origins => origins.Last(forecasts => Origin(forecasts) <= ready))],
        ];
    }

    private static Instant Origin(ForecastRecorded[] forecasts) => forecasts[0].Origin;
}
