using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Models;
using Archive.Experiments.Settings;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>
/// The only source of leave to start a user's program: an experiment file on this machine, named by the user, whose scripts have the hashes that it
/// states.
/// </summary>
internal static class LocalPrograms
{
    /// <summary>Lets the programs of the file at that path, and no others, run.</summary>
    /// <exception cref="RefusalException">A script is missing or has another hash, or its interpreter is not installed.</exception>
    public static Experiment Allow(Experiment experiment, string path, CancellationToken cancel)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var allowed = experiment
            .Models.Where(model => model.Forecaster is ExternalModel)
            .Select(model => model.Settings)
            .DistinctBy(Identity)
            .ToDictionary(Identity, settings => CheckedScript.Load(settings, folder));
        return experiment with
        {
            Programs = (settings, files) =>
                (
                    allowed.GetValueOrDefault(Identity(settings))
                    ?? throw new RefusalException(
                        "external.not_allowed",
                        $"That program is not in {path}.",
                        "Name the file that lists it."
                    )
                )
                    .RunAsync(files, cancel)
                    .GetAwaiter()
                    .GetResult(),
        };
    }

    /// <summary>
    /// Records what the programs owe, and then what was waiting for them. This happens here and not on the bus, so that no worker ever holds the leave.
    /// </summary>
    public static async Task CatchUpAsync(Session session, Experiment allowed, CancellationToken cancel)
    {
        var ledger = session.Ledger;
        while (await session.Experiments.FindAsync(allowed.Name) is { } found && found.Experiment.Text == allowed.Text)
        {
            // As registered, with its own engine and revisions.
            var experiment = found.Experiment with { Programs = allowed.Programs };
            var parked = await session.Experiments.ParkedAsync(found);
            var owed = await session.Experiments.PendingOriginsAsync(found with { Experiment = experiment });
            if (owed.Count == 0)
                return;
            await session.Feedback.TrackAsync($"Programs of {allowed.Name}", async progress =>
            {
                foreach (var (done, origin) in owed.Index())
                {
                    var results = OriginWork.Run(
                        experiment,
                        found.Registration,
                        found.Data,
                        found.Book,
                        origin,
                        session.Settings.Threads,
                        parked
                    );

                    // Ctrl+C reaches the program too, and that must not count as its failure.
                    cancel.ThrowIfCancellationRequested();
                    foreach (var crash in results.Crashes)
                        await ledger.Jobs.ParkAsync(allowed.Name, origin, crash.Name, crash.Reason);

                    await ledger.AppendAsync(found.Epoch, () =>
                        results.Records.Where(result => !found.Book.Answers(result))
                    );
                    progress(done + 1, owed.Count);
                }
            });
            await ledger.Cache.CatchUpAsync();
        }
    }

    private static string Identity(SettingValues settings) => string.Join('\n', settings.Departures);
}
