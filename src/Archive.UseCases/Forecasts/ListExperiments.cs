using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Lists the experiments, by name.</summary>
internal static class ListExperiments
{
    /// <summary>Those that had begun by the view's position.</summary>
    public static async Task<IReadOnlyList<ExperimentSummary>> RunAsync(LedgerView ledger)
    {
        var session = ledger.Session;
        var position = await ledger.PositionAsync();
        var experiments = new List<ExperimentSummary>();
        foreach (var name in await session.Ledger.Catalogue.ExperimentsAsync())
        {
            var book = await session.Ledger.Cache.BookAsync(name);
            var forecasts = book.CurrentForecasts(position).Select(record => record.Event).ToArray();
            if (forecasts.Length == 0 && book.Registrations(position).Count == 0)
                continue;

            var targets = forecasts.Select(forecast => forecast.Target).Distinct().ToArray();
            var models = forecasts.DistinctBy(forecast => forecast.Model).Count();
            experiments.Add(new(name, targets, models, forecasts.Length, book.Analyses(position).Count));
        }

        return experiments;
    }

    /// <summary>All of them, with the work that each is owed at this moment.</summary>
    public static async Task<IReadOnlyList<ExperimentStatus>> WithStatusAsync(Session session)
    {
        var summaries = await RunAsync(session.At(position: null));
        var watched = await session.Ledger.Catalogue.WatchedAsync();
        var experiments = new List<ExperimentStatus>();
        foreach (var summary in summaries)
        {
            var loaded = await session.Experiments.FindAsync(summary.Name);
            var pending = loaded is null ? [] : await session.Experiments.PendingOriginsAsync(loaded);
            experiments.Add(new(summary, watched.Contains(summary.Name), pending.Count, loaded?.Experiment.Engine));
        }

        return experiments;
    }
}
