using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Experiments.Scoring;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Scores an experiment's forecasts against what was later published.</summary>
internal static class EvaluateForecasts
{
    public static async Task<EvaluationResult> RunAsync(LedgerView ledger, string experiment, EvaluationRequest request)
    {
        ledger = await ledger.PinAsync();
        var records = await ExperimentRecords.LoadAsync(ledger, experiment);

        var others = new Dictionary<string, RecordBook>();
        foreach (var name in new[] { request.Monthly, request.Hindsight }.OfType<string>())
        {
            var other = await ExperimentRecords.LoadAsync(ledger, name);
            others[name] = other.Book;
        }

        return Evaluation.Score(records.Data, records.Book, request, others);
    }

    /// <summary>
    /// Warns that the scores lack parked work. The scores' own notes cannot, since they hold for good at one position.
    /// </summary>
    public static async Task WarnOfParkedAsync(Session session, string experiment)
    {
        var parked = await session.Ledger.Jobs.ParkedAsync(experiment);
        if (parked.Count == 0)
            return;

        session.Feedback.Inform(
            $"'{experiment}' has {Counts.Of(parked.Count, "parked job")}. Their forecasts, and any built on them, "
                + "are missing from these scores, which can shorten every model's sample. See 'archive status'."
        );
    }
}
