using Archive.Core;
using Archive.Store;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace Archive.Workers.Jobs;

/// <summary>Works out from the ledger which origins are owed, and queues a job for each.</summary>
internal sealed class PlanningConsumer(
    Ledger ledger,
    ExperimentLoader shelf,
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
        foreach (var experiment in await shelf.WatchingAsync(context.Message.Datasets))
            await queues.SendAsync(context, new WorkRequested(experiment), context.CancellationToken);
    }

    public async Task Consume(ConsumeContext<WorkRequested> context)
    {
        using var busy = workload.Begin();
        var name = context.Message.Experiment;
        await ledger.Cache.CatchUpAsync();
        if (await shelf.FindAsync(name) is not { } loaded)
            return;
        var owed = await shelf.PendingOriginsAsync(loaded);
        metrics.SetOwed(name, owed.Count);
        foreach (var origins in owed.Chunk(SendsAtOnce))
            await Task.WhenAll(
                origins.Select(origin =>
                    queues.SendAsync(
                        context,
                        new OriginOwed(name, origin.ToMicroseconds(), loaded.Data.Position, owed.Count),
                        context.CancellationToken
                    )
                )
            );
        if (owed.Count > 0)
            log.LogInformation("Queued {Jobs} origins of {Experiment}", owed.Count, name);
    }
}
