using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;
using Archive.Workers.Hosting;
using Archive.Workers.Jobs;

namespace Archive.UseCases.Forecasts;

/// <summary>Registers experiments and has the work that they are owed done.</summary>
internal static class RunExperiment
{
    /// <summary>Registers the experiment, unless the ledger has that very text, and records all that it is owed.</summary>
    /// <param name="watch">Also has each new release bring its forecasts from now on.</param>
    public static async Task<RunOutcome> RunAsync(
        Session session,
        Experiment experiment,
        bool watch,
        CancellationToken cancel
    )
    {
        var ledger = session.Ledger;
        _ = ledger.Writer;
        var start = await ledger.Cache.CatchUpAsync();
        var epoch = ledger.Cache.Epoch;
        var data = await ledger.Cache.DataAsync(experiment.Datasets);

        // To say what an unknown name may have meant takes the other datasets too.
        experiment.Check(experiment.UnknownIn(data) is null ? data : await ledger.Cache.EverythingAsync(start));
        if (experiment.LateStart(data) is { } late)
            session.Feedback.Inform(late);
        var book = await ledger.Cache.BookAsync(experiment.Name);
        var startsWatching = watch && !(await ledger.Catalogue.WatchedAsync()).Contains(experiment.Name);

        // The bus starts first, so that a broker out of reach leaves nothing stored.
        await using (var host = await WorkerHost.StartBrieflyAsync(ledger, session.Settings.Workers, cancel))
        {
            await ledger.AppendAsync(epoch, () =>
                Register(session, experiment, book)
                    .Concat(startsWatching ? [new WatchChanged(experiment.Name, true)] : [])
            );
            await ledger.Jobs.UnparkAsync(
                experiment.Name,
                exceptModels: experiment.Programs is null ? experiment.LocalOnlyModelNames : []
            );
            await ClearAsync(session, host, experiment.Name, cancel);
        }
        if (experiment is { HasLocalOnlyModels: true, Programs: null })
            session.Feedback.Inform(
                "The external models, and any built on them, were left alone. To run their programs, use 'archive run FILE --allow-external'."
            );
        else if (experiment.HasLocalOnlyModels)
            await LocalPrograms.CatchUpAsync(session, experiment, cancel);
        return await RunOutcome.OfAsync(session, experiment.Name, start);
    }

    /// <summary>False when it was not being watched.</summary>
    public static async Task<bool> UnwatchAsync(Session session, string name)
    {
        await session.Ledger.Cache.CatchUpAsync();
        var epoch = session.Ledger.Cache.Epoch;
        await ExperimentRecords.LoadAsync(session, name);
        if (!(await session.Ledger.Catalogue.WatchedAsync()).Contains(name))
            return false;
        await session.Ledger.AppendAsync(epoch, () => [new WatchChanged(name, false)]);
        return true;
    }

    /// <summary>Brings the watched experiments that read those datasets up to date, unless a worker is running to do it.</summary>
    public static async Task AfterChangeAsync(
        Session session,
        IReadOnlyCollection<string> datasets,
        CancellationToken cancel
    )
    {
        var start = await session.Ledger.Cache.CatchUpAsync();
        if (await session.Experiments.WatchingAsync(datasets) is not { Count: > 0 } watching)
            return;
        if ((await session.Ledger.Jobs.WorkerStatusAsync()).Workers > 0)
        {
            session.Feedback.Inform($"A running worker will record the forecasts of: {string.Join(", ", watching)}.");
            return;
        }
        // With no worker to share the jobs with, a broker would only be one more thing that can fail after the releases are stored.
        await CatchUpAsync(session, watching, session.Settings.Workers with { Broker = null }, cancel);
        foreach (var name in watching)
        {
            if (
                await RunOutcome.OfAsync(session, name, start) is var outcome
                && outcome.Added + outcome.Parked.Count > 0
            )
                session.Feedback.Inform(outcome.ToString());
        }
    }

    /// <summary>Records all that those experiments are owed.</summary>
    public static async Task CatchUpAsync(
        Session session,
        IEnumerable<string> experiments,
        WorkerOptions options,
        CancellationToken cancel
    )
    {
        await using var host = await WorkerHost.StartBrieflyAsync(session.Ledger, options, cancel);
        foreach (var name in experiments)
            await ClearAsync(session, host, name, cancel);
    }

    private static Task ClearAsync(Session session, WorkerHost host, string name, CancellationToken cancel) =>
        session.Feedback.TrackAsync($"Origins of {name}", progress => host.ClearBacklogAsync(name, progress, cancel));

    private static IEnumerable<LedgerEvent> Register(Session session, Experiment experiment, RecordBook book)
    {
        var registered = book.Registrations(long.MaxValue);
        if (registered is [.., var last] && last.Event.Text == experiment.Text)
            return [];
        if (
            book.Forecasts(long.MaxValue)
                .FirstOrDefault(record =>
                    record.Event.Provenance.IsSubmitted && experiment.ModelNames.Contains(record.Event.Model)
                ) is
            { } taken
        )
        {
            throw new RefusalException(
                "model.taken",
                $"'{experiment.Name}' already has submitted forecasts of a model '{taken.Event.Model}'.",
                "Give this model another name.",
                experiment.PlaceOf("name")
            );
        }
        if (registered.Count > 0)
            experiment = Extend(session.Experiments.Parse(registered[^1]), experiment, book);

        return [new ExperimentRegistered(experiment.Name, experiment.Text, experiment.Arithmetic)];
    }

    private static Experiment Extend(Experiment registered, Experiment file, RecordBook book)
    {
        var extended = ExperimentFile.Continue(file, registered);

        // A script that has never given a forecast can be mended under its name, or it would stay parked for good.
        var withRecords = book.Forecasts(long.MaxValue).Select(record => record.Event.Model);
        var onPrograms = registered.Models.Where(model => model.RestsOnProgram).Select(model => model.Name);
        extended.CheckExtends(registered, replaceable: [.. onPrograms.Except(withRecords)]);
        return extended;
    }
}
