using System.Runtime.CompilerServices;
using Archive.Core;
using Archive.Experiments;
using Archive.Store;
using Archive.Store.Connections;
using Archive.Workers.Messaging;
using NodaTime;

namespace Archive.Workers.Jobs;

/// <summary>A registered experiment with its data and its records, at one position.</summary>
/// <param name="Epoch">The cache's epoch, in which alone its results may be recorded.</param>
internal sealed record LoadedExperiment(
    Experiment Experiment,
    long Registration,
    InformationSet Data,
    RecordBook Book,
    int Epoch
);

/// <summary>Loads experiments from the ledger, which is the only place that a worker takes them from.</summary>
internal sealed class ExperimentLoader(Ledger ledger)
{
    // By the entry itself, since after a restore the same position may hold another file.
    private readonly ConditionalWeakTable<Recorded<ExperimentRegistered>, Experiment> _parsed = [];
    private ConfirmedPlan? _lastConfirmed;

    /// <summary>
    /// The experiment as last registered, at the cache's position. Null when no file has been registered under the
    /// name.
    /// </summary>
    public async Task<LoadedExperiment?> FindAsync(string name)
    {
        var epoch = ledger.Cache.Epoch;
        var book = await ledger.Cache.BookAsync(name);
        var registrations = book.Registrations(ledger.Cache.Position);
        if (registrations.Count == 0)
            return null;

        var latest = registrations[^1];
        var experiment = Parse(latest);
        var data = await ledger.Cache.DataAsync(experiment.Datasets);
        return new(experiment, latest.Position, data, book, epoch);
    }

    public Experiment Parse(Recorded<ExperimentRegistered> registration) =>
        _parsed.GetValue(registration, entry =>
            ExperimentFile.Parse(entry.Event, $"{entry.Event.Name} (ledger entry {entry.Position})")
        );

    /// <summary>The origins that have work ready which is not parked.</summary>
    public async Task<IReadOnlyList<Instant>> PendingOriginsAsync(LoadedExperiment loaded) =>
        PendingOrigins(loaded, await ParkedAsync(loaded));

    public IReadOnlyList<Instant> PendingOrigins(LoadedExperiment loaded, ParkedWork parked) =>
        Planner.PendingOrigins(loaded.Experiment, loaded.Data, loaded.Book, ledger.Now, parked);

    public async Task<ParkedWork> ParkedAsync(LoadedExperiment loaded)
    {
        var jobs = await ledger.Jobs.ParkedAsync(loaded.Experiment.Name);
        return new(jobs.Select(job => (job.Origin, job.Model)));
    }

    /// <summary>The hash of the last entry that it was loaded from.</summary>
    /// <exception cref="ServiceUnavailableException">The database has been restored since.</exception>
    public async Task<string> HistoryOfAsync(LoadedExperiment loaded)
    {
        var mark = await ledger.Catalogue.MarkAsync(loaded.Data.Position);
        await ledger.Cache.CatchUpAsync();
        if (ledger.Cache.Epoch != loaded.Epoch)
            throw Outages.LedgerReplaced();

        return mark.Hash.ToString();
    }

    /// <summary>False for a job planned on a history that a restore took away, whose origin may be gone too.</summary>
    public async Task<bool> IsStillPlannedAsync(OriginOwed job, LoadedExperiment loaded)
    {
        if (job.History is null)
            return true;

        // The jobs of one plan come together, so the database is asked once for them all.
        var plan = new ConfirmedPlan(loaded.Epoch, job.History);
        if (_lastConfirmed == plan)
            return true;

        if (job.PlannedAt > loaded.Data.Position)
            return false;

        var mark = await ledger.Catalogue.MarkAsync(job.PlannedAt);
        if (mark.Hash.ToString() != job.History)
            return false;

        _lastConfirmed = plan;
        return true;
    }

    /// <summary>The watched experiments that read any of those datasets.</summary>
    public async Task<List<string>> WatchingAsync(IReadOnlyCollection<string> datasets)
    {
        var watching = new List<string>();
        foreach (var name in await ledger.Catalogue.WatchedAsync())
        {
            var book = await ledger.Cache.BookAsync(name);
            var registrations = book.Registrations(long.MaxValue);
            if (registrations.Count > 0 && Parse(registrations[^1]).Datasets.Any(datasets.Contains))
                watching.Add(name);
        }

        return watching;
    }

    private sealed record ConfirmedPlan(int Epoch, string History);
}
