using Archive.Core;
using Archive.Store.Jobs;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Operations;

/// <summary>Shows the ledger's position, the workers, the work owed and any parked jobs.</summary>
internal static class ShowStatus
{
    private const int MaxParkedNotes = 3;

    public static async Task<Report> RunAsync(Session session)
    {
        var position = await session.PositionAsync();
        var workers = await session.Ledger.Jobs.WorkerStatusAsync();
        var parked = await session.Ledger.Jobs.ParkedAsync(null);
        var experiments = await ListExperiments.WithStatusAsync(session);

        object?[] row =
        [
            position,
            experiments.Count,
            experiments.Sum(experiment => experiment.PendingOrigins),
            parked.Count,
            workers.Workers,
            workers.HasRelay ? "active" : "none",
            workers.HasRelay ? workers.RelayLag : null,
        ];
        var status = new Table(
            "status",
            ["position", "experiments", "owed", "parked", "workers", "relay", "relay_lag"],
            [row]
        )
        {
            Notes = [.. parked.Take(MaxParkedNotes).Select(ParkedNote)],
        };
        return new Report([status, ExperimentStatus.ToTable(experiments), ParkedTable(parked)]);
    }

    private static Sentence ParkedNote(ParkedJob job)
    {
        var model = job.Model is null ? "" : $" ({job.Model})";
        return $"Parked: {job.Experiment}{model} at {Moment.At(job.Origin)}: {job.Reason}";
    }

    private static Table ParkedTable(IEnumerable<ParkedJob> parked) =>
        new("parked", ["experiment", "origin", "parked_at", "reason", "model"], [.. parked.Select(ParkedRow)])
        {
            Title = "Parked jobs",
        };

    private static object?[] ParkedRow(ParkedJob job) =>
        [job.Experiment, Moment.At(job.Origin), Moment.At(job.ParkedAt), job.Reason, job.Model];
}
