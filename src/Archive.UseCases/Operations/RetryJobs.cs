using Archive.Core;
using Archive.Store.Jobs;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>Runs parked jobs again.</summary>
internal static class RetryJobs
{
    /// <summary>It passes when none is parked again.</summary>
    /// <param name="experiment">Null for all.</param>
    public static async Task<CheckResult> RunAsync(Session session, string? experiment, CancellationToken cancel)
    {
        // Refuses an unknown name.
        if (experiment is not null)
            await ExperimentRecords.LoadAsync(session, experiment);

        await session.Ledger.Cache.CatchUpAsync();
        var jobs = await session.Ledger.Jobs.ParkedAsync(experiment);
        var notes = new List<Sentence>();
        if (jobs.Count == 0)
            notes.Add("No job is parked.");

        var names = jobs.Select(job => job.Experiment).Distinct().ToArray();
        foreach (var name in names)
        {
            var loaded = await session.Experiments.FindAsync(name);
            string[] programs = [.. loaded?.Experiment.LocalOnlyModelNames ?? []];
            await session.Ledger.Jobs.UnparkAsync(name, exceptModels: programs);
            if (jobs.Exists(job => job.Experiment == name && programs.Contains(job.Model)))
                notes.Add(
                    $"The programs of '{name}' were not run. "
                        + $"To try them again, use 'archive run FILE --allow-external'."
                );
        }

        if (names.Length > 0)
            await RunExperiment.CatchUpAsync(session, names, session.Settings.Workers, cancel);

        var stillParked = await session.Ledger.Jobs.ParkedAsync(experiment);
        var byOrigin = stillParked.ToLookup(job => (job.Experiment, job.Origin));
        var rows = jobs.Select(job => ToRow(job, byOrigin[(job.Experiment, job.Origin)]));
        var table = new Table("retry", ["experiment", "origin", "status", "reason", "model"], [.. rows])
        {
            Notes = notes,
        };
        return new CheckResult(new Report([table]), Passed: stillParked.Count == 0);
    }

    private static object?[] ToRow(ParkedJob job, IEnumerable<ParkedJob> parkedAtOrigin)
    {
        var again = parkedAtOrigin.FirstOrDefault(other =>
            other.Model == job.Model || other.Model is null || job.Model is null
        );
        return [job.Experiment, Moment.At(job.Origin), again is null ? "done" : "parked", again?.Reason, job.Model];
    }
}
