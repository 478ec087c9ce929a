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
}
