using Archive.Core;
using Archive.Store.Jobs;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>How the archive and its workers stand, and second chances for parked jobs.</summary>
internal static class ArchiveStatus
{
    public static async Task<Report> StatusAsync(Session session)
    {
        var ledger = session.Ledger;
        var position = await ledger.Cache.CatchUpAsync();
        var staffing = await ledger.Jobs.WorkerStatusAsync();
        var parked = await ledger.Jobs.ParkedAsync(null);
        var experiments = await ExperimentsAsync(session);
        return new([
            new(
                "status",
                ["position", "experiments", "owed", "parked", "workers", "relay", "relay_lag"],
                [
                    [
                        position,
                        experiments.Rows.Count,
                        experiments.Rows.Sum(row => (int)row[^2]!),
                        parked.Count,
                        staffing.Workers,
                        staffing.HasRelay ? "active" : "none",
                        staffing.HasRelay ? staffing.RelayLag : null,
                    ],
                ]
            )
            {
                Notes =
                [
                    .. parked
                        .Take(3)
                        .Select(job => $"Parked: {job.Experiment} at {Moment.At(job.Origin)}: {job.Reason}"),
                ],
            },
            experiments,
            new(
                "parked",
                ["experiment", "origin", "parked_at", "reason", "model"],
                [
                    .. parked.Select(job =>
                        new object?[]
                        {
                            job.Experiment,
                            Moment.At(job.Origin),
                            Moment.At(job.ParkedAt),
                            job.Reason,
                            job.Model,
                        }
                    ),
                ]
            )
            {
                Title = "Parked jobs",
            },
        ]);
    }

    /// <summary>Each experiment, with the number of origins that it is owed and its engine.</summary>
    public static async Task<Table> ExperimentsAsync(Session session)
    {
        var experiments = await BrowseArchive.ExperimentsAsync(session, await session.PositionAsync());
        var watched = await session.Ledger.Catalogue.WatchedAsync();
        var rows = new List<object?[]>();
        foreach (var row in experiments.Rows)
        {
            var name = (string)row[0]!;
            var loaded = await session.Experiments.FindAsync(name);
            var owed = loaded is null ? [] : await session.Experiments.PendingOriginsAsync(loaded);
            rows.Add([.. row, watched.Contains(name), owed.Count, loaded?.Experiment.Engine]);
        }
        return experiments with { Columns = [.. experiments.Columns, "watched", "owed", "engine"], Rows = rows };
    }

    /// <summary>Runs the parked jobs of one experiment, or of all for null, again. It passes when none is parked again.</summary>
    public static async Task<CheckResult> RetryAsync(Session session, string? experiment, CancellationToken cancel)
    {
        if (experiment is not null)
            await ExperimentRecords.LoadAsync(session, experiment);

        await session.PositionAsync();
        var jobs = await session.Ledger.Jobs.ParkedAsync(experiment);
        var notes = jobs.Count == 0 ? ["No job is parked."] : new List<string>();
        string[] experiments = [.. jobs.Select(job => job.Experiment).Distinct()];
        foreach (var name in experiments)
        {
            var loaded = await session.Experiments.FindAsync(name);
            string[] programs = [.. loaded?.Experiment.LocalOnlyModelNames ?? []];
            await session.Ledger.Jobs.UnparkAsync(name, exceptModels: programs);
            if (jobs.Exists(job => job.Experiment == name && programs.Contains(job.Model)))
                notes.Add(
                    $"The programs of '{name}' were not run. To try them again, use 'archive run FILE --allow-external'."
                );
        }

        if (experiments.Length > 0)
            await RunExperiment.CatchUpAsync(session, experiments, session.Settings.Workers, cancel);

        var stillParked = await session.Ledger.Jobs.ParkedAsync(experiment);
        var byOrigin = stillParked.ToLookup(job => (job.Experiment, job.Origin));
        var rows = jobs.Select(job => RetryRow(job, byOrigin[(job.Experiment, job.Origin)]));
        var table = new Table("retry", ["experiment", "origin", "status", "reason", "model"], [.. rows])
        {
            Notes = notes,
        };
        return new(new([table]), Passed: stillParked.Count == 0);
    }

    private static object?[] RetryRow(ParkedJob job, IEnumerable<ParkedJob> parkedAtOrigin)
    {
        var again = parkedAtOrigin.FirstOrDefault(other =>
            other.Model == job.Model || other.Model is null || job.Model is null
        );
        return [job.Experiment, Moment.At(job.Origin), again is null ? "done" : "parked", again?.Reason, job.Model];
    }
}
