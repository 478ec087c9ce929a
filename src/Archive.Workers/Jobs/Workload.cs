using System.Diagnostics;
using Archive.Workers.Messaging;

namespace Archive.Workers.Jobs;

/// <summary>What this process has in hand.</summary>
internal sealed class Workload(WorkerOptions options) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly SemaphoreSlim _threads = new(options.Threads);
    private readonly HashSet<(string Experiment, long Origin)> _jobs = [];
    private readonly HashSet<string> _followUps = [];
    private int _inHand;
    private long _lastBusy = Stopwatch.GetTimestamp();

    /// <summary>The messages that it is working on.</summary>
    public int ActiveMessages
    {
        get
        {
            lock (_lock)
                return _inHand;
        }
    }

    /// <summary>How long it has had nothing in hand.</summary>
    public TimeSpan IdleFor
    {
        get
        {
            lock (_lock)
                return _inHand > 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(_lastBusy);
        }
    }

    /// <summary>
    /// Counts a message as in hand until the result is disposed. Null for a job that is in hand already.
    /// </summary>
    public IDisposable? Begin(OriginOwed? job = null)
    {
        lock (_lock)
        {
            if (job is not null && !_jobs.Add((job.Experiment, job.Origin)))
                return null;

            _inHand++;
            return new OnDispose(() => End(job));
        }
    }

    /// <summary>Waits for one of the threads that may fit models.</summary>
    public async Task<IDisposable> TakeThreadAsync(CancellationToken cancel)
    {
        await _threads.WaitAsync(cancel);
        return new OnDispose(() => _threads.Release());
    }

    /// <summary>Notes that results were recorded on which more of the experiment's work may depend.</summary>
    public void FollowUp(string experiment)
    {
        lock (_lock)
            _followUps.Add(experiment);
    }

    public string[] TakeFollowUps()
    {
        lock (_lock)
        {
            string[] experiments = [.. _followUps];
            _followUps.Clear();
            return experiments;
        }
    }

    public void Dispose() => _threads.Dispose();

    private void End(OriginOwed? job)
    {
        lock (_lock)
        {
            _inHand--;
            _lastBusy = Stopwatch.GetTimestamp();
            if (job is not null)
                _jobs.Remove((job.Experiment, job.Origin));
        }
    }

    private sealed class OnDispose(Action action) : IDisposable
    {
        public void Dispose() => action();
    }
}
