using Archive.Core;
using Archive.UseCases.Data;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>How the archive and its workers stand, and second chances for parked jobs.</summary>
internal static class Monitoring
{
    public static async Task<Report> StatusAsync(Session session)
    {
        var ledger = session.Ledger;
        var position = await ledger.Cache.CatchUpAsync();
        var (staffing, parked, experiments) = (await ledger.Jobs.StaffingAsync(), await ledger.Jobs.ParkedAsync(null), await ExperimentsAsync(session));
        return new(
        [
            new("status", ["position", "experiments", "owed", "parked", "workers", "relay", "relay_lag"],
            [
                [position, experiments.Rows.Count, experiments.Rows.Sum(row => (int)row[^1]!), parked.Count, staffing.Workers,
                    staffing.HasRelay ? "active" : "none", staffing.HasRelay ? staffing.RelayLag : null],
            ])
            {
                Notes = [.. parked.Take(3).Select(job => $"Parked: {job.Experiment} at {Moment.At(job.Origin)}: {job.Reason}")],
            },
            experiments,
            new("parked", ["experiment", "origin", "parked_at", "reason"],
                [.. parked.Select(job => new object?[] { job.Experiment, Moment.At(job.Origin), Moment.At(job.ParkedAt), job.Reason })])
            {
                Title = "Parked jobs",
            },
        ]);
    }

    /// <summary>Each experiment, with the number of origins that it is owed last.</summary>
    public static async Task<Table> ExperimentsAsync(Session session)
    {
        var experiments = await Browsing.ExperimentsAsync(session, await session.PositionAsync());
        var watched = await session.Ledger.Catalogue.WatchedAsync();
        var rows = new List<object?[]>();
        foreach (var row in experiments.Rows)
        {
            var name = (string)row[0]!;
            rows.Add([.. row, watched.Contains(name), await session.Shelf.FindAsync(name) is { } loaded ? (await session.Shelf.OwedAsync(loaded)).Count : 0]);
        }
        return experiments with { Columns = [.. experiments.Columns, "watched", "owed"], Rows = rows };
    }

    /// <summary>Runs the parked jobs of one experiment, or of all for null, again. It passes when none is parked again.</summary>
    public static async Task<Verdict> RetryAsync(Session session, string? experiment, CancellationToken cancel)
    {
        if (experiment is not null)
            await ExperimentRecords.LoadAsync(session, experiment);
        var jobs = await session.Ledger.Jobs.UnparkAsync(experiment);
        if (jobs.Count > 0)
            await Running.CatchUpAsync(session, jobs.Select(job => job.Experiment).Distinct(), session.Settings.Workers, cancel);
        var again = (await session.Ledger.Jobs.ParkedAsync(experiment)).ToDictionary(job => (job.Experiment, job.Origin), job => job.Reason);
        var rows = jobs.Select(job => again.GetValueOrDefault((job.Experiment, job.Origin)) is var reason
            ? new object?[] { job.Experiment, Moment.At(job.Origin), reason is null ? "done" : "parked", reason } : []);
        return new(new([new("retry", ["experiment", "origin", "status", "reason"], [.. rows]) { Notes = jobs.Count == 0 ? ["No job is parked."] : [] }]),
            again.Count == 0);
    }
}
