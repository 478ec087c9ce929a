using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Queries;

namespace Archive.Experiments.Scoring;

/// <summary>The models that an evaluation compares, and the forecasts that stand for them.</summary>
/// <param name="Models">In the order of the report.</param>
/// <param name="Late">Submitted forecasts left out for being late, with none on time to stand in.</param>
internal sealed record ModelSet(
    IReadOnlyList<string> Models,
    string Benchmark,
    IReadOnlyList<ForecastRecorded> Forecasts,
    IReadOnlySet<ForecastRecorded> Late
)
{
    private readonly Dictionary<string, int> _ranks = Models
        .Index()
        .ToDictionary(model => model.Item, model => model.Index);

    /// <summary>
    /// How many of the current submitted forecasts were received late, whether or not they are left out.
    /// </summary>
    public int ReceivedLate { get; private init; }

    /// <param name="listed">The models of the experiment's file, which come first and in that order.</param>
    public static ModelSet Of(
        InformationSet everything,
        RecordBook book,
        IEnumerable<string> listed,
        EvaluationRequest request
    )
    {
        var current = book.CurrentForecasts(everything.Position);
        if (current.Count == 0)
        {
            throw new RefusalException(
                "evaluate.no_forecasts",
                "The experiment has no forecasts.",
                "Make some with 'archive run FILE.toml', or record some with 'archive submit'."
            );
        }

        var records = book.Forecasts(everything.Position);
        var (models, benchmark) = ChooseModels(records, listed, request);

        var late = Asked(current.Where(IsLate)).ToArray();
        var leftOut = new HashSet<ForecastRecorded>(ReferenceEqualityComparer.Instance);
        if (!request.OnTime)
            return new ModelSet(models, benchmark, [.. Asked(current)], leftOut) { ReceivedLate = late.Length };

        var onTime = Asked(records.Where(record => !IsLate(record)));
        var lastOnTime = onTime.Reverse().DistinctBy(forecast => forecast.Question).ToArray();
        var answered = lastOnTime.Select(forecast => forecast.Question);
        leftOut.UnionWith(late.ExceptBy(answered, forecast => forecast.Question));
        return new ModelSet(models, benchmark, lastOnTime, leftOut) { ReceivedLate = late.Length };

        bool IsLate(Recorded<ForecastRecorded> record) => record.IsLate(everything, request.GraceDays);

        IEnumerable<ForecastRecorded> Asked(IEnumerable<Recorded<ForecastRecorded>> some) =>
            some.Select(record => record.Event)
                .Where(forecast =>
                    models.Contains(forecast.Model) && OptionChecks.InRange(forecast.Period, request.From, request.To)
                );
    }

    /// <summary>The model's place in the report.</summary>
    public int Rank(string model) => _ranks[model];

    private static (string[] Models, string Benchmark) ChooseModels(
        IEnumerable<Recorded<ForecastRecorded>> records,
        IEnumerable<string> listed,
        EvaluationRequest request
    )
    {
        var recorded = records.Select(record => record.Event.Model).Distinct().ToArray();
        var all = listed.Intersect(recorded).Union(recorded).ToArray();
        foreach (var model in request.Models)
            RequireKnown(model, all);

        var benchmark = request.Benchmark ?? (request.Models.Count > 0 ? request.Models[0] : all[0]);
        RequireKnown(benchmark, all);
        if (request.Models.Count == 0)
            return (all, benchmark);

        var chosen = Array.FindAll(all, model => model == benchmark || request.Models.Contains(model));
        return (chosen, benchmark);
    }

    private static void RequireKnown(string model, string[] known)
    {
        if (known.Contains(model))
            return;

        throw new RefusalException(
            "model.unknown",
            $"The experiment has no forecasts by a model '{model}'.",
            Spelling.Suggest(model, known)
        );
    }
}
