using System.Diagnostics;
using Archive.Workers.Messaging;

namespace Archive.Workers.Jobs;

/// <summary>What this process has in hand.</summary>
internal sealed class Workload(WorkerOptions options) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly SemaphoreSlim _threads = new(options.Threads);
    private readonly HashSet<(string, long)> _jobs = [];
    private readonly HashSet<string> _followUps = [];
    private int _inHand;
    private long _lastBusy = Stopwatch.GetTimestamp();

    public int InHand => Locked(() => _inHand);

    /// <summary>How long it has had nothing in hand.</summary>
    public TimeSpan IdleFor => Locked(() => _inHand > 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(_lastBusy));

    /// <summary>Counts a message as in hand until the result is disposed. Null for a job that is in hand already.</summary>
    public IDisposable? Begin(OriginOwed? job = null) =>
        Locked(() =>
        {
            if (job is not null && !_jobs.Add((job.Experiment, job.Origin)))
                return null;
            _inHand++;
            return new Ending(() =>
                Locked(() =>
                {
                    (_inHand, _lastBusy) = (_inHand - 1, Stopwatch.GetTimestamp());
                    return job is not null && _jobs.Remove((job.Experiment, job.Origin));
                })
            );
        });

    /// <summary>Waits for one of the threads that may fit models.</summary>
    public async Task<IDisposable> TakeThreadAsync(CancellationToken cancel)
    {
        await _threads.WaitAsync(cancel);
        return new Ending(() => _threads.Release());
    }

    /// <summary>Notes that results were recorded on which more of the experiment's work may depend.</summary>
    public void FollowUp(string experiment) => Locked(() => _followUps.Add(experiment));

    public string[] TakeFollowUps() =>
        Locked(() =>
        {
            string[] experiments = [.. _followUps];
            _followUps.Clear();
            return experiments;
        });

    public void Dispose() => _threads.Dispose();

    private T Locked<T>(Func<T> work)
    {
        lock (_lock)
            return work();
    }

    private sealed class Ending(Action end) : IDisposable
    {
        public void Dispose() => end();
    }
}
