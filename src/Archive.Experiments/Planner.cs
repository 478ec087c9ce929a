using Archive.Core;
using NodaTime;

namespace Archive.Experiments;

/// <summary>Derives the work owed from the ledger alone.</summary>
internal static class Planner
{
    /// <summary>
    /// The origins up to now that have work ready, in order. Ask again once it is recorded: models built on others come
    /// in a later round.
    /// </summary>
    public static IReadOnlyList<Instant> PendingOrigins(
        Experiment experiment,
        InformationSet everything,
        RecordBook book,
        Instant now,
        ParkedWork? parked = null
    )
    {
        // Data of a date that is still to come would depend on when the work happened to run.
        if (experiment.Hindsight?.In(everything.ZoneOf(experiment.Dataset)) > now)
            return [];

        var agenda = new Agenda(experiment, everything, book, parked);
        var pending = new List<Instant>();
        var unfinished = new HashSet<string>();
        foreach (var origin in agenda.OriginsUpTo(now))
        {
            var open = agenda.OpenQuestions(origin);
            unfinished.UnionWith(open.Select(question => question.Model.Name));
            var hasForecastReady = open.Exists(question => agenda.IsReady(question, origin, unfinished));
            if (hasForecastReady || agenda.OpenAnalyses(origin).Count > 0)
                pending.Add(origin);
        }

        return pending;
    }
}
