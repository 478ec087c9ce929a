using Archive.Core;
using Archive.Store;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace Archive.Workers.Jobs;

/// <summary>Works out from the ledger which origins are owed, and queues a job for each.</summary>
internal sealed class PlanningConsumer(
    Ledger ledger,
    ExperimentLoader experiments,
    Queues queues,
    Workload workload,
    WorkerMetrics metrics,
    ILogger<PlanningConsumer> log
) : IConsumer<DatasetsChanged>, IConsumer<WorkRequested>
{
    private const int SendsAtOnce = 100;

    public async Task Consume(ConsumeContext<DatasetsChanged> context)
    {
        using var busy = workload.Begin();
        await ledger.Cache.CatchUpAsync();
        // A request each, so that one experiment which cannot be planned holds up no other.
        foreach (var experiment in await experiments.WatchingAsync(context.Message.Datasets))
            await queues.SendAsync(context, new WorkRequested(experiment), context.CancellationToken);
    }

    public async Task Consume(ConsumeContext<WorkRequested> context)
    {
        using var busy = workload.Begin();
        var name = context.Message.Experiment;
        await ledger.Cache.CatchUpAsync();
        var loaded = await experiments.FindAsync(name);
        if (loaded is null)
            return;

        var parked = await experiments.ParkedAsync(loaded);
        var origins = experiments.PendingOrigins(loaded, parked);
        metrics.SetOwed(name, origins.Count);

        if (origins.Count == 0)
            return;

        var plannedAt = loaded.Data.Position;
        var history = await experiments.HistoryOfAsync(loaded);
        var jobs = origins.Select(origin => new OriginOwed(
            name,
            origin.ToMicroseconds(),
            plannedAt,
            origins.Count,
            HasParkedWork: !parked.IsEmpty,
            history
        ));
        foreach (var batch in jobs.Chunk(SendsAtOnce))
            await Task.WhenAll(batch.Select(job => queues.SendAsync(context, job, context.CancellationToken)));

        log.LogInformation("Queued {Jobs} origins of {Experiment}", origins.Count, name);
    }
}
