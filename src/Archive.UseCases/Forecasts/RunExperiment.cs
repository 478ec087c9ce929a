using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;
using Archive.Workers.Hosting;
using Archive.Workers.Jobs;

namespace Archive.UseCases.Forecasts;

/// <summary>Registers experiments and has the work that they are owed done.</summary>
internal static class RunExperiment
{
    /// <summary>Registers the experiment, unless the ledger has that very text, and records all it is owed.</summary>
    /// <param name="watch">Also has each new release bring its forecasts from now on.</param>
    public static Task<RunOutcome> RunAsync(
        Session session,
        LocalExperiment file,
        bool watch,
        CancellationToken cancel
    ) => RunAsync(session, file.Experiment, watch, cancel);

    internal static async Task<RunOutcome> RunAsync(
        Session session,
        Experiment experiment,
        bool watch,
        CancellationToken cancel
    )
    {
        var ledger = session.Ledger;

        // The writer sets itself up on first use, which can then overlap the reads below.
        _ = ledger.Writer;

        var start = await ledger.Cache.CatchUpAsync();
        var epoch = ledger.Cache.Epoch;
        await CheckAgainstDataAsync(session, experiment, start);

        var book = await ledger.Cache.BookAsync(experiment.Name);
        var startsWatching = watch && !await IsWatchedAsync(session, experiment.Name);
        LedgerEvent[] watching = startsWatching ? [new WatchChanged(experiment.Name, true)] : [];

        // The bus starts first, so that a broker out of reach leaves nothing stored.
        await using (var host = await WorkerHost.StartBrieflyAsync(ledger, session.Settings.Workers, cancel))
        {
            await ledger.AppendAsync(epoch, () =>
                ExperimentRegistration.Decide(session, experiment, book).Concat(watching)
            );

            var staysParked = experiment.Programs is null ? experiment.LocalOnlyModelNames : [];
            await ledger.Jobs.UnparkAsync(experiment.Name, exceptModels: staysParked);
            await ClearBacklogAsync(session, host, experiment.Name, cancel);
        }

        if (experiment.HasLocalOnlyModels)
            await RunProgramsAsync(session, experiment, cancel);

        return await RunOutcome.OfAsync(session, experiment.Name, start);
    }

    /// <summary>Stops new releases from bringing its forecasts. False when it was not being watched.</summary>
    public static async Task<bool> UnwatchAsync(Session session, string name)
    {
        await session.Ledger.Cache.CatchUpAsync();
        var epoch = session.Ledger.Cache.Epoch;

        // Refuses an unknown name.
        await ExperimentRecords.LoadAsync(session, name);
        if (!await IsWatchedAsync(session, name))
            return false;

        await session.Ledger.AppendAsync(epoch, () => [new WatchChanged(name, false)]);
        return true;
    }

    /// <summary>Brings the watched experiments that read those datasets up to date, unless a worker will.</summary>
    internal static async Task AfterChangeAsync(
        Session session,
        IReadOnlyCollection<string> datasets,
        CancellationToken cancel
    )
    {
        var start = await session.Ledger.Cache.CatchUpAsync();
        var watching = await session.Experiments.WatchingAsync(datasets);
        if (watching.Count == 0)
            return;

        var status = await session.Ledger.Jobs.WorkerStatusAsync();
        if (status.Workers > 0)
        {
            session.Feedback.Inform($"A running worker will record the forecasts of: {string.Join(", ", watching)}.");
            return;
        }

        // With no worker to share the jobs with, a broker would only be one more thing that can fail after the
        // releases are stored.
        await CatchUpAsync(session, watching, session.Settings.Workers with { Broker = null }, cancel);

        foreach (var name in watching)
        {
            var outcome = await RunOutcome.OfAsync(session, name, start);
            if (outcome.Added > 0 || outcome.HasParkedJobs)
                session.Feedback.Inform(outcome.ToString());
        }
    }

    /// <summary>Records all that those experiments are owed.</summary>
    internal static async Task CatchUpAsync(
        Session session,
        IEnumerable<string> experiments,
        WorkerOptions options,
        CancellationToken cancel
    )
    {
        await using var host = await WorkerHost.StartBrieflyAsync(session.Ledger, options, cancel);
        foreach (var name in experiments)
            await ClearBacklogAsync(session, host, name, cancel);
    }

    private static async Task CheckAgainstDataAsync(Session session, Experiment experiment, long position)
    {
        var data = await session.Ledger.Cache.DataAsync(experiment.Datasets);

        // To say what an unknown name may have meant takes the other datasets too.
        var hasUnknownName = experiment.FirstUnknownSeries(data) is not null;
        experiment.Check(hasUnknownName ? await session.Ledger.Cache.EverythingAsync(position) : data);

        if (experiment.LateStartWarning(data) is { } warning)
            session.Feedback.Inform(warning);
    }

    private static async Task RunProgramsAsync(Session session, Experiment experiment, CancellationToken cancel)
    {
        if (experiment.Programs is null)
        {
            session.Feedback.Inform(
                "The external models, and any built on them, were left alone. "
                    + "To run their programs, use 'archive run FILE --allow-external'."
            );
            return;
        }

        await LocalPrograms.CatchUpAsync(session, experiment, cancel);
    }

    private static async Task<bool> IsWatchedAsync(Session session, string name)
    {
        var watched = await session.Ledger.Catalogue.WatchedAsync();
        return watched.Contains(name);
    }

    private static Task ClearBacklogAsync(Session session, WorkerHost host, string name, CancellationToken cancel) =>
        session.Feedback.TrackAsync($"Origins of {name}", progress => host.ClearBacklogAsync(name, progress, cancel));
}
