using System.Collections.Concurrent;
using Archive.Core;
using Archive.Store;

namespace Archive.Workers.Jobs;

/// <summary>Appends the results of jobs, all that are waiting in one commit, leaving out any that another worker has recorded meanwhile.</summary>
internal sealed class Recorder(Ledger ledger, Workload workload, WorkerOptions options) : IDisposable
{
    // A commit costs as much as a quick fit, so results wait this long for those of other jobs in hand.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentQueue<Waiting> _waiting = new();
    private readonly SemaphoreSlim _turn = new(1);
    private int _uncommitted;

    /// <summary>Ends when the results are committed.</summary>
    public async Task RecordAsync(RecordBook book, IReadOnlyList<LedgerEvent> results)
    {
        var mine = new Waiting(book, results, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _waiting.Enqueue(mine);
        try
        {
            if (Interlocked.Increment(ref _uncommitted) < workload.InHand && 2 * _waiting.Count < options.JobsInHand)
                await Task.WhenAny(mine.Committed.Task, Task.Delay(Linger));
            if (!mine.IsTaken)
                _ = CommitWaitingAsync();
            await mine.Committed.Task;
        }
        finally
        {
            Interlocked.Decrement(ref _uncommitted);
        }
    }

    public void Dispose() => _turn.Dispose();

    private async Task CommitWaitingAsync()
    {
        await _turn.WaitAsync();
        var batch = new List<Waiting>();
        try
        {
            while (_waiting.TryDequeue(out var next))
            {
                next.IsTaken = true;
                batch.Add(next);
            }
            if (batch.Count > 0)
                await ledger.AppendAsync(() => batch.SelectMany(job => job.Results.Where(result => !job.Book.Answers(result))));
            batch.ForEach(job => job.Committed.SetResult());
        }
        catch (Exception failure)
        {
            batch.ForEach(job => job.Committed.TrySetException(failure));
        }
        finally
        {
            _turn.Release();
        }
    }

    private sealed record Waiting(RecordBook Book, IReadOnlyList<LedgerEvent> Results, TaskCompletionSource Committed)
    {
        public bool IsTaken { get; set; }
    }
}
