using System.Diagnostics;
using Archive.Core;
using Archive.Experiments;
using Archive.Store;
using Archive.Store.Connections;
using Archive.Workers.Messaging;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Archive.Workers.Jobs;

/// <summary>
/// Refits an experiment's models at one origin and records what they give. The message is acknowledged only after the
/// commit.
/// </summary>
internal sealed class JobConsumer(
    Ledger ledger,
    ExperimentLoader experiments,
    Recorder recorder,
    Workload workload,
    Queues queues,
    WorkerOptions options,
    WorkerMetrics metrics,
    IHostApplicationLifetime lifetime,
    ILogger<JobConsumer> log
) : IConsumer<OriginOwed>
{
    public async Task Consume(ConsumeContext<OriginOwed> context)
    {
        var job = context.Message;
        using var busy = workload.Begin(job);
        if (busy is null)
            return;

        // The transport hands over its next message only when this one gives up the thread.
        await Task.Yield();
        var origin = Instants.FromMicroseconds(job.Origin);
        try
        {
            await WorkAsync(job, origin);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            if (options.Broker is not null)
                await queues.SendAsync(context, job, CancellationToken.None);
        }
        catch (Exception failure)
            when (Outages.Describe(failure) is null && context.GetRetryAttempt() >= options.RetryWaits.Count)
        {
            log.LogError(failure, "Parked {Experiment} at {Origin}", job.Experiment, origin);
            await ledger.Jobs.ParkAsync(job.Experiment, origin, model: null, failure.GetBaseException().Message);
        }
    }

    private async Task WorkAsync(OriginOwed job, Instant origin)
    {
        LoadedExperiment? loaded;
        OriginResults results;
        using (await workload.TakeThreadAsync(lifetime.ApplicationStopping))
        {
            await ledger.Cache.CatchUpAsync(enough: job.PlannedAt);
            loaded = await experiments.FindAsync(job.Experiment);
            if (loaded is null || !await experiments.IsStillPlannedAsync(job, loaded))
                return;

            var parked = job.HasParkedWork ? await experiments.ParkedAsync(loaded) : null;
            results = Fit(job, origin, loaded, parked);
        }

        // Parked first, so that whoever sees the new records and plans again does not ask for the crashed work.
        foreach (var crash in results.Crashes)
            await ParkAsync(job.Experiment, origin, crash);

        if (results.Records.Count > 0)
            await RecordAsync(loaded, origin, results.Records);
    }

    private OriginResults Fit(OriginOwed job, Instant origin, LoadedExperiment loaded, ParkedWork? parked)
    {
        using var span = WorkerMetrics.Traces.StartActivity("fit");
        span?.SetTag("experiment", job.Experiment).SetTag("origin", origin.ToString());

        var started = Stopwatch.GetTimestamp();
        var threads = Math.Max(1, options.Threads / Math.Max(1, job.Siblings));
        var results = OriginWork.Run(
            loaded.Experiment,
            loaded.Registration,
            loaded.Data,
            loaded.Book,
            origin,
            threads,
            parked
        );
        if (results.Records.Count > 0)
            metrics.Fitted(job.Experiment, Stopwatch.GetElapsedTime(started));

        return results;
    }

    private async Task ParkAsync(string experiment, Instant origin, Crash crash)
    {
        const string Message = "Parked {Model} of {Experiment} at {Origin}: {Reason}";
        log.LogWarning(Message, crash.Name, experiment, origin, crash.Reason);
        await ledger.Jobs.ParkAsync(experiment, origin, crash.Name, crash.Reason);
    }

    private async Task RecordAsync(LoadedExperiment loaded, Instant origin, IReadOnlyList<LedgerEvent> records)
    {
        var name = loaded.Experiment.Name;
        await recorder.RecordAsync(loaded, records);
        if (loaded.Experiment.HasDependentWork)
            workload.FollowUp(name);

        var moment = Moment.Describing(origin, DateTimeZone.Utc);
        log.LogInformation("Recorded {Results} results of {Experiment} at {Origin}", records.Count, name, moment);
    }
}
