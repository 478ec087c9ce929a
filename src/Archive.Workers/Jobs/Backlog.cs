using System.Diagnostics;
using Archive.Store;
using Archive.Store.Jobs;
using Archive.Workers.Messaging;
using MassTransit;
using NodaTime;

namespace Archive.Workers.Jobs;

/// <summary>Has an experiment's work done through the bus, by this process and any other workers, and waits until the ledger shows none owing.</summary>
internal sealed class Backlog(
    Ledger ledger,
    ExperimentLoader shelf,
    Queues queues,
    IBus bus,
    Workload workload,
    WorkerOptions options
)
{
    private const int MaxFruitlessRounds = 3;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <param name="progress">Is told the origins done and the origins in all, for each round of work.</param>
    public async Task ClearAsync(string experiment, Action<long, long> progress, CancellationToken cancel)
    {
        for (var fruitless = 0; ; )
        {
            await ledger.Cache.CatchUpAsync();
            var parkedBefore = await ledger.Jobs.ParkedAsync(experiment);
            if (
                await shelf.FindAsync(experiment) is not { } loaded
                || await shelf.PendingOriginsAsync(loaded) is not { Count: > 0 } owed
            )
                return;
            // Over a broker, the job may be a long one in another worker's hands.
            if (fruitless == MaxFruitlessRounds && options.Broker is null)
                throw new InvalidOperationException(
                    $"{owed.Count} origins of '{experiment}' stay owed, though their jobs have run."
                );
            await queues.SendAsync(bus, new WorkRequested(experiment), cancel);
            fruitless = await WaitForRoundAsync(loaded, owed, parkedBefore, progress, cancel) ? 0 : fruitless + 1;
        }
    }

    /// <summary>Waits until each origin has a new record or is parked, or until nothing has happened for a while. False when no origin got that far.</summary>
    private async Task<bool> WaitForRoundAsync(
        LoadedExperiment loaded,
        IReadOnlyList<Instant> owed,
        IReadOnlyList<ParkedJob> parkedBefore,
        Action<long, long> progress,
        CancellationToken cancel
    )
    {
        var pending = owed.ToHashSet();
        var seen = loaded.Data.Position;
        var quiet = Stopwatch.StartNew();
        while (pending.Count > 0 && (quiet.Elapsed < options.SweepInterval || workload.IdleFor < options.SweepInterval))
        {
            progress(owed.Count - pending.Count, owed.Count);
            await Task.Delay(PollInterval, cancel);
            var before = pending.Count;
            if (workload.IdleFor > PollInterval)
            {
                await ledger.Cache.CatchUpAsync();
                var parked = await ledger.Jobs.ParkedAsync(loaded.Experiment.Name);
                pending.ExceptWith(parked.Except(parkedBefore).Select(job => job.Origin));
            }
            // The book that it watches no longer follows the ledger, so the work is planned afresh.
            if (ledger.Cache.Epoch != loaded.Epoch)
                return true;

            var position = ledger.Cache.Position;
            pending.ExceptWith(loaded.Book.OriginsRecordedAfter(seen));
            seen = position;
            if (pending.Count < before)
                quiet.Restart();
        }
        progress(owed.Count - pending.Count, owed.Count);
        return pending.Count < owed.Count;
    }
}
