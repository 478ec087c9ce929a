using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Makes recorded results again from the ledger, and compares bits.</summary>
internal static class ReplayRecords
{
    /// <summary>Replays every record of the experiment of that name, or else the one record with that id.</summary>
    /// <param name="local">A file whose programs the user lets run.</param>
    public static Task<ReplayResult> RunAsync(Session session, string nameOrId, LocalExperiment? local = null) =>
        RunAsync(session, nameOrId, local?.Experiment);

    internal static async Task<ReplayResult> RunAsync(Session session, string nameOrId, Experiment? local)
    {
        var experiments = await session.Ledger.Catalogue.ExperimentsAsync();
        var only = experiments.Contains(nameOrId) ? null : await ExperimentRecords.FindRecordAsync(session, nameOrId);
        var records = await ExperimentRecords.LoadAsync(session, only?.Event.Subject ?? nameOrId);
        var results = only is null ? AllResults(records) : [only.Event];

        var verdicts = await session.Feedback.ComputeAsync("Replaying", progress =>
            Replayer.Replay(
                records.Data,
                records.Book,
                results,
                session.Settings.Threads,
                done => progress(done, results.Count),
                local
            )
        );
        return ReplayResult.Of(verdicts);
    }

    private static IReadOnlyList<LedgerEvent> AllResults(ExperimentRecords records) =>
        [
            .. records.Book.Forecasts(records.Position).Select(record => record.Event),
            .. records.Book.Analyses(records.Position).Select(record => record.Event),
        ];
}
