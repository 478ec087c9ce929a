using System.Diagnostics;
using Archive.Store;
using Archive.Workers.Jobs;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Archive.Workers.Hosting;

/// <summary>
/// Asks for work that no release announces: what was owed when the worker started, what a lost message left owing, calendar origins that have come,
/// and results that were waiting for others. It asks only while this process is idle, so it never lengthens a queue that is being worked off.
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

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Stopwatch? sinceSweep = null;
        using var timer = new PeriodicTimer(PollInterval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                var isDue = sinceSweep is null || sinceSweep.Elapsed >= options.SweepInterval;
                if (isDue)
                {
                    sinceSweep = Stopwatch.StartNew();
                    metrics.RelayLag = (await ledger.Jobs.WorkerStatusAsync()).RelayLag;
                }
                if (workload.IdleFor < PollInterval / 2)
                    continue;
                foreach (
                    var experiment in workload.TakeFollowUps().Union(isDue ? await ledger.Catalogue.WatchedAsync() : [])
                )
                    await queues.SendAsync(bus, new WorkRequested(experiment), stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                log.LogWarning("Could not look for work owed: {Reason}", failure.Message);
            }
        }
    }
}
