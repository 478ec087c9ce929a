using System.Diagnostics;
using Archive.Store;
using Archive.Store.Jobs;
using Archive.Workers.Messaging;
using MassTransit;
using NodaTime;

namespace Archive.Workers.Jobs;

/// <summary>
/// Has an experiment's work done through the bus, by this process and any other workers, and waits until the ledger
/// shows none owing.
/// </summary>
internal sealed class Backlog(
    Ledger ledger,
    ExperimentLoader experiments,
    Queues queues,
    IBus bus,
    Workload workload,
    WorkerOptions options
)
{
    private const int MaxFruitlessRounds = 3;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <param name="progress">Is told the origins done and the origins in all, for each round of work.</param>
    public async Task ClearAsync(string name, Action<long, long> progress, CancellationToken cancel)
    {
        var fruitlessRounds = 0;
        while (await PlanRoundAsync(name) is { } round)
        {
            // Over a broker, the job may be a long one in another worker's hands.
            if (fruitlessRounds == MaxFruitlessRounds && options.Broker is null)
                throw new InvalidOperationException(
                    $"{round.Origins.Count} origins of '{name}' stay owed, though their jobs have run."
                );

            await queues.SendAsync(bus, new WorkRequested(name), cancel);
            var hasProgressed = await WaitForRoundAsync(round, progress, cancel);
            fruitlessRounds = hasProgressed ? 0 : fruitlessRounds + 1;
        }
    }

    /// <summary>Null when nothing is left to do.</summary>
    private async Task<Round?> PlanRoundAsync(string name)
    {
        await ledger.Cache.CatchUpAsync();
        var parked = await ledger.Jobs.ParkedAsync(name);
        var loaded = await experiments.FindAsync(name);
        if (loaded is null)
            return null;

        var origins = await experiments.PendingOriginsAsync(loaded);
        return origins.Count == 0 ? null : new(loaded, origins, parked);
    }

    /// <summary>
    /// Waits until each origin has a new record or is parked, or until nothing has happened for a while.
    /// </summary>
    /// <returns>False when no origin got that far.</returns>
    private async Task<bool> WaitForRoundAsync(Round round, Action<long, long> progress, CancellationToken cancel)
    {
        var total = round.Origins.Count;
        var pending = round.Origins.ToHashSet();
        var seenUpTo = round.Loaded.Data.Position;
        var sinceProgress = Stopwatch.StartNew();
        while (pending.Count > 0 && !HasStalled(sinceProgress))
        {
            progress(total - pending.Count, total);
            await Task.Delay(PollInterval, cancel);

            // While this process is busy, its own commits keep the cache up to date.
            var pendingBefore = pending.Count;
            if (workload.IdleFor > PollInterval)
            {
                await ledger.Cache.CatchUpAsync();
                pending.ExceptWith(await NewlyParkedAsync(round));
            }

            // The book that it watches no longer follows the ledger, so the work is planned afresh.
            if (ledger.Cache.Epoch != round.Loaded.Epoch)
                return true;

            var position = ledger.Cache.Position;
            pending.ExceptWith(round.Loaded.Book.OriginsRecordedAfter(seenUpTo));
            seenUpTo = position;
            if (pending.Count < pendingBefore)
                sinceProgress.Restart();
        }

        progress(total - pending.Count, total);
        return pending.Count < total;
    }

    private bool HasStalled(Stopwatch sinceProgress) =>
        sinceProgress.Elapsed >= options.SweepInterval && workload.IdleFor >= options.SweepInterval;

    private async Task<IEnumerable<Instant>> NewlyParkedAsync(Round round)
    {
        var parked = await ledger.Jobs.ParkedAsync(round.Loaded.Experiment.Name);
        return parked.Except(round.ParkedBefore).Select(job => job.Origin);
    }

    /// <summary>The origins whose work is ready now. Models that are built on others come in a later round.</summary>
    private sealed record Round(
        LoadedExperiment Loaded,
        IReadOnlyList<Instant> Origins,
        IReadOnlyList<ParkedJob> ParkedBefore
    );
}
