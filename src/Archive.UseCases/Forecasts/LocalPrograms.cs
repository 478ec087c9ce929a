using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Models;
using Archive.Experiments.Settings;
using Archive.UseCases.Sessions;
using Archive.Workers.Jobs;
using NodaTime;

namespace Archive.UseCases.Forecasts;

/// <summary>
/// The only source of permission to start a user's program: an experiment file on this machine, named by the user,
/// whose scripts have the hashes that it states.
/// </summary>
internal static class LocalPrograms
{
    /// <summary>Lets the programs of the file at that path, and no others, run.</summary>
    /// <exception cref="RefusalException">A script is missing or has another hash, or has no interpreter.</exception>
    public static Experiment Allow(Experiment experiment, string path, CancellationToken cancel)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var external = experiment.Models.Where(model => model.Forecaster is ExternalModel);
        var scripts = external
            .Select(model => model.Settings)
            .DistinctBy(KeyOf)
            .ToDictionary(KeyOf, settings => CheckedScript.Load(settings, folder));
        return experiment with { Programs = RunScript };

        string RunScript(SettingValues settings, IReadOnlyList<Table> files)
        {
            if (!scripts.TryGetValue(KeyOf(settings), out var script))
                throw new RefusalException(
                    "external.not_allowed",
                    $"That program is not in {path}.",
                    "Name the file that lists it."
                );

            return script.RunAsync(files, cancel).GetAwaiter().GetResult();
        }
    }

    /// <summary>
    /// Records what the programs owe, and then what was waiting for them. This happens here and not on the bus, so
    /// that no worker ever holds the permission.
    /// </summary>
    public static async Task CatchUpAsync(Session session, Experiment allowed, CancellationToken cancel)
    {
        while (true)
        {
            var registered = await session.Experiments.FindAsync(allowed.Name);
            if (registered is null || registered.Experiment.Text != allowed.Text)
                return;

            // As registered, with its own engine and revisions.
            var loaded = registered with { Experiment = registered.Experiment with { Programs = allowed.Programs } };
            var parked = await session.Experiments.ParkedAsync(loaded);
            var origins = await session.Experiments.PendingOriginsAsync(loaded);
            if (origins.Count == 0)
                return;

            await session.Feedback.TrackAsync($"Programs of {allowed.Name}", async progress =>
            {
                foreach (var (index, origin) in origins.Index())
                {
                    await RunOriginAsync(session, loaded, origin, parked, cancel);
                    progress(index + 1, origins.Count);
                }
            });
            await session.Ledger.Cache.CatchUpAsync();
        }
    }

    private static async Task RunOriginAsync(
        Session session,
        LoadedExperiment loaded,
        Instant origin,
        ParkedWork parked,
        CancellationToken cancel
    )
    {
        var results = OriginWork.Run(
            loaded.Experiment,
            loaded.Registration,
            loaded.Data,
            loaded.Book,
            origin,
            session.Settings.Threads,
            parked
        );

        // Ctrl+C reaches the program too, and that must not count as its failure.
        cancel.ThrowIfCancellationRequested();

        foreach (var crash in results.Crashes)
            await session.Ledger.Jobs.ParkAsync(loaded.Experiment.Name, origin, crash.Name, crash.Reason);

        await session.Ledger.AppendAsync(loaded.Epoch, () =>
            results.Records.Where(result => !loaded.Book.Answers(result))
        );
    }

    /// <summary>The same for two models that run the same script in the same way.</summary>
    private static string KeyOf(SettingValues settings) => string.Join('\n', settings.Departures);
}
