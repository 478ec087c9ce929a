using System.Diagnostics;
using Archive.Store;
using Archive.Workers.Jobs;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Archive.Workers.Hosting;

/// <summary>
/// Asks for work that no release announces: what was owed when the worker started, what a lost message left owing,
/// calendar origins that have come, and results that were waiting for others. It asks only while this process is idle,
/// so it never lengthens a queue that is being worked off.
/// </summary>
internal sealed class Sweeper(
    Ledger ledger,
    Queues queues,
    IBus bus,
    Workload workload,
    WorkerOptions options,
    WorkerMetrics metrics,
    ILogger<Sweeper> log
) : BackgroundService
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private Stopwatch? _sinceSweep;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(PollInterval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await RequestWorkAsync(stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                log.LogWarning("Could not look for work owed: {Reason}", failure.Message);
            }
        }
    }

    private async Task RequestWorkAsync(CancellationToken cancel)
    {
        var isSweepDue = _sinceSweep is null || _sinceSweep.Elapsed >= options.SweepInterval;
        if (isSweepDue)
        {
            _sinceSweep = Stopwatch.StartNew();
            var workers = await ledger.Jobs.WorkerStatusAsync();
            metrics.RelayLag = workers.RelayLag;
        }

        if (workload.IdleFor < PollInterval / 2)
            return;

        var followUps = workload.TakeFollowUps();
        var watched = isSweepDue ? await ledger.Catalogue.WatchedAsync() : [];
        foreach (var experiment in followUps.Union(watched))
            await queues.SendAsync(bus, new WorkRequested(experiment), cancel);
    }
}
