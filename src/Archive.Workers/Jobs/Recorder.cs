using System.Collections.Concurrent;
using Archive.Core;
using Archive.Store;

namespace Archive.Workers.Jobs;

/// <summary>
/// Appends the results of jobs, all that are waiting in one commit, leaving out any that another worker has recorded
/// meanwhile.
/// </summary>
internal sealed class Recorder(Ledger ledger, Workload workload, WorkerOptions options) : IDisposable
{
    // A commit costs as much as a quick fit, so results wait this long for those of other jobs in hand.
    private static readonly TimeSpan MaxWait = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentQueue<Waiting> _waiting = new();
    private readonly SemaphoreSlim _oneCommitAtATime = new(1);
    private int _uncommitted;

    /// <summary>Ends when the results are committed.</summary>
    public async Task RecordAsync(LoadedExperiment loaded, IReadOnlyList<LedgerEvent> results)
    {
        var mine = new Waiting(loaded, results, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _waiting.Enqueue(mine);
        try
        {
            var areOthersStillFitting = Interlocked.Increment(ref _uncommitted) < workload.ActiveMessages;
            var hasRoomForMore = 2 * _waiting.Count < options.MaxJobsAtOnce;
            if (areOthersStillFitting && hasRoomForMore)
                await Task.WhenAny(mine.Committed.Task, Task.Delay(MaxWait));
            if (!mine.IsTaken)
                _ = CommitWaitingAsync();
            await mine.Committed.Task;
        }
        finally
        {
            Interlocked.Decrement(ref _uncommitted);
        }
    }

    public void Dispose() => _oneCommitAtATime.Dispose();

    private async Task CommitWaitingAsync()
    {
        await _oneCommitAtATime.WaitAsync();
        var batch = new List<Waiting>();
        try
        {
            while (_waiting.TryDequeue(out var next))
            {
                next.IsTaken = true;
                batch.Add(next);
            }

            // Newest first, so that results from before a restore fail alone.
            foreach (var jobs in batch.GroupBy(job => job.Loaded.Epoch).OrderByDescending(jobs => jobs.Key))
            {
                await ledger.AppendAsync(jobs.Key, () => jobs.SelectMany(job => job.NewResults));
                foreach (var job in jobs)
                    job.Committed.SetResult();
            }
        }
        catch (Exception failure)
        {
            batch.ForEach(job => job.Committed.TrySetException(failure));
        }
        finally
        {
            _oneCommitAtATime.Release();
        }
    }

    private sealed record Waiting(
        LoadedExperiment Loaded,
        IReadOnlyList<LedgerEvent> Results,
        TaskCompletionSource Committed
    )
    {
        public bool IsTaken { get; set; }

        public IEnumerable<LedgerEvent> NewResults => Results.Where(result => !Loaded.Book.Answers(result));
    }
}
