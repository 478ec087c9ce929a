using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>The answer of a check, and whether it passed.</summary>
internal sealed record CheckResult(Report Report, bool Passed);

/// <summary>Makes recorded results again from the ledger, and compares bits.</summary>
internal static class ReplayRecords
{
    /// <summary>Replays every record of the experiment of that name, or else the one record with that id.</summary>
    /// <param name="local">From <see cref="LocalPrograms.Allow"/>, where the user lets a file's programs run.</param>
    public static async Task<CheckResult> RunAsync(Session session, string nameOrId, Experiment? local = null)
    {
        var one = (await session.Ledger.Catalogue.ExperimentsAsync()).Contains(nameOrId)
            ? null
            : await ExperimentRecords.FindRecordAsync(session, nameOrId);
        var records = await ExperimentRecords.LoadAsync(session, one?.Event.Subject ?? nameOrId);
        IReadOnlyList<LedgerEvent> results = one is not null
            ? [one.Event]
            :
            [
                .. records.Book.Forecasts(records.Position).Select(record => record.Event),
                .. records.Book.Analyses(records.Position).Select(record => record.Event),
            ];

        IReadOnlyList<ReplayVerdict> verdicts = [];
        await session.Feedback.TrackAsync("Replaying", progress =>
            Task.Run(() =>
                verdicts = Replayer.Replay(
                    records.Data,
                    records.Book,
                    results,
                    session.Settings.Threads,
                    done => progress(done, results.Count),
                    local
                )
            )
        );
        return Of(verdicts);
    }

    public static CheckResult Of(IReadOnlyList<ReplayVerdict> verdicts)
    {
        var counts = verdicts.CountBy(verdict => verdict.Verdict).Select(count => $"{count.Value} {count.Key}");
        var table = new Table(
            "replay",
            ["id", "verdict", "detail"],
            [.. verdicts.Select(verdict => new object?[] { verdict.Id, verdict.Verdict, verdict.Detail })]
        )
        {
            Notes =
            [
                verdicts.Count == 0
                    ? "There is nothing to replay."
                    : $"Replayed {verdicts.Count}: {string.Join(", ", counts)}.",
            ],
        };
        return new(new([table]), verdicts.All(verdict => verdict.Verdict != "differs"));
    }
}
