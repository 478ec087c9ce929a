using Archive.Store;
using Archive.Store.Events;
using Archive.Store.Jobs;
using Archive.Workers.Messaging;
using JasperFx;
using JasperFx.Events.Daemon;
using Marten;
using MassTransit;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Archive.Workers.Hosting;

/// <summary>
/// Holds this process's worker lease, which is how an import knows to leave forecasts to it, and runs the relay
/// whenever no other worker does. It is healthy while it has the lease.
/// </summary>
internal sealed class RelayLeaderService(
    Ledger ledger,
    IBus bus,
    Queues queues,
    ILoggerFactory logs,
    ILogger<RelayLeaderService> log
) : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    private volatile bool _hasLease;

    public Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    ) =>
        Task.FromResult(
            _hasLease ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("The database is out of reach.")
        );

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await HoldLeaseAsync(stoppingToken);
            }
            catch (Exception failure)
            {
                if (_hasLease && !stoppingToken.IsCancellationRequested)
                    log.LogWarning("Lost the database, and will keep trying: {Reason}", failure.Message);
                _hasLease = false;
                // The pooled connections went with it, and each would cost a job one of its attempts.
                ledger.Database.DropIdleConnections();
                await Task.Delay(HeartbeatInterval, stoppingToken);
            }
        }
    }

    /// <summary>Ends only by an exception: when the lease is lost, or the worker stops.</summary>
    private async Task HoldLeaseAsync(CancellationToken cancel)
    {
        await using var lease = await WorkerLease.TakeAsync(ledger.Database, cancel);
        _hasLease = true;
        log.LogInformation("Ready for work");
        while (true)
        {
            if (await lease.HoldRelayAsync())
                await RelayAsync(lease, cancel);

            await Task.Delay(HeartbeatInterval, cancel);
        }
    }

    /// <summary>Runs the subscription until it cannot go on, so that the caller starts it afresh.</summary>
    private async Task RelayAsync(WorkerLease lease, CancellationToken cancel)
    {
        await using var store = DocumentStore.For(marten =>
        {
            MartenEvents.Configure(marten, ledger.Database.Full);
            marten.Projections.AsyncMode = DaemonMode.Solo;
            marten.Projections.StaleSequenceThreshold = HeartbeatInterval;
            marten.Events.Subscribe(new Relay(bus, queues));
        });
        using var daemon = await store.BuildProjectionDaemonAsync(logger: logs.CreateLogger("Marten"));
        try
        {
            await daemon.StartAllAsync();
            log.LogInformation("Relaying releases");
            await WatchAsync(daemon, lease, cancel);
        }
        finally
        {
            await daemon.StopAllAsync();
        }
    }

    /// <summary>
    /// Ends when the subscription stops, or when a restore has made its place in the events meaningless.
    /// </summary>
    private static async Task WatchAsync(IProjectionDaemon daemon, WorkerLease lease, CancellationToken cancel)
    {
        var sequenceBefore = 0L;
        while (await lease.HoldRelayAsync() && IsRunning(daemon))
        {
            var sequence = await lease.LastSequenceAsync();
            if (sequence < sequenceBefore)
                return;

            sequenceBefore = sequence;
            await Task.Delay(HeartbeatInterval, cancel);
        }
    }

    private static bool IsRunning(IProjectionDaemon daemon) =>
        daemon.CurrentAgents().Any(agent => agent.Status == AgentStatus.Running);
}
