using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Makes recorded results again from the ledger, and compares bits.</summary>
internal static class ReplayRecords
{
    /// <summary>Replays every record of the experiment of that name, or else the one record with that id.</summary>
    public static Task<ReplayResult> RunAsync(Session session, string nameOrId) =>
        RunAsync(session, nameOrId, local: null);

    /// <param name="local">From <see cref="LocalPrograms.Allow"/>, where the user lets a file's programs run.</param>
    internal static async Task<ReplayResult> RunAsync(Session session, string nameOrId, Experiment? local)
    {
        var experiments = await session.Ledger.Catalogue.ExperimentsAsync();
        var only = experiments.Contains(nameOrId) ? null : await ExperimentRecords.FindRecordAsync(session, nameOrId);
        var records = await ExperimentRecords.LoadAsync(session, only?.Event.Subject ?? nameOrId);
        var results = only is null ? AllResults(records) : [only.Event];

        IReadOnlyList<ReplayVerdict> verdicts = [];
        await session.Feedback.TrackAsync("Replaying", progress => Task.Run(() => Replay(progress)));
        return ReplayResult.Of(verdicts);

        void Replay(Action<long, long> progress)
        {
            verdicts = Replayer.Replay(
                records.Data,
                records.Book,
                results,
                session.Settings.Threads,
                done => progress(done, results.Count),
                local
            );
        }
    }

    private static IReadOnlyList<LedgerEvent> AllResults(ExperimentRecords records) =>
        [
            .. records.Book.Forecasts(records.Position).Select(record => record.Event),
            .. records.Book.Analyses(records.Position).Select(record => record.Event),
        ];
}
