using System.Collections.Concurrent;
using Archive.Core;
using Archive.Store;

namespace Archive.Workers.Jobs;

/// <summary>Appends the results of jobs, all that are waiting in one commit, leaving out any that another worker has recorded meanwhile.</summary>
internal sealed class Recorder(Ledger ledger) : IDisposable
{
    private readonly ConcurrentQueue<Waiting> _waiting = new();
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Ends when the results are committed.</summary>
    public async Task RecordAsync(RecordBook book, IReadOnlyList<LedgerEvent> results)
    {
        var mine = new Waiting(book, results, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _waiting.Enqueue(mine);
        _ = CommitWaitingAsync();
        await mine.Committed.Task;
    }

    public void Dispose() => _turn.Dispose();

    private async Task CommitWaitingAsync()
    {
        await _turn.WaitAsync();
        var batch = new List<Waiting>();
        try
        {
            while (_waiting.TryDequeue(out var next))
                batch.Add(next);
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

    private sealed record Waiting(RecordBook Book, IReadOnlyList<LedgerEvent> Results, TaskCompletionSource Committed);
}
