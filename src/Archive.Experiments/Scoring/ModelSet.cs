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

    /// <summary>How many of the current submitted forecasts were received late, whether or not they are left out.</summary>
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
            throw new RefusalException(
                "evaluate.no_forecasts",
                "The experiment has no forecasts.",
                "Make some with 'archive run FILE.toml', or record some with 'archive submit'."
            );
        string[] recorded = [.. book.Forecasts(everything.Position).Select(record => record.Event.Model).Distinct()];
        string[] all = [.. listed.Intersect(recorded).Union(recorded)];
        string[] named = [.. request.Models.Select(model => Check(model, all))];
        var benchmark = request.Benchmark is { } asked ? Check(asked, all) : named.FirstOrDefault() ?? all[0];
        var models = named.Length == 0 ? all : [.. all.Where(model => model == benchmark || named.Contains(model))];

        ForecastRecorded[] late = [.. Chosen(current.Where(record => record.IsLate(everything, request.GraceDays)))];
        ForecastRecorded[] standing =
        [
            .. request.OnTime
                ? Chosen(
                        book.Forecasts(everything.Position)
                            .Where(record => !record.IsLate(everything, request.GraceDays))
                    )
                    .Reverse()
                    .DistinctBy(forecast => forecast.Question)
                : Chosen(current),
        ];
        var leftOut = new HashSet<ForecastRecorded>(
            request.OnTime ? late.ExceptBy(standing.Select(kept => kept.Question), one => one.Question) : [],
            ReferenceEqualityComparer.Instance
        );
        return new(models, benchmark, standing, leftOut) { ReceivedLate = late.Length };

        IEnumerable<ForecastRecorded> Chosen(IEnumerable<Recorded<ForecastRecorded>> records) =>
            records
                .Select(record => record.Event)
                .Where(forecast =>
                    models.Contains(forecast.Model) && OptionChecks.InRange(forecast.Period, request.From, request.To)
                );
    }

    public int Rank(string model) => _ranks[model];

    private static string Check(string model, string[] known) =>
        known.Contains(model)
            ? model
            : throw new RefusalException(
                "model.unknown",
                $"The experiment has no forecasts by a model '{model}'.",
                Spelling.Suggest(model, known)
            );
}
