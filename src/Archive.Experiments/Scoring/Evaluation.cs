using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Queries;

namespace Archive.Experiments.Scoring;

/// <summary>Scores an experiment's forecasts, ours and submitted ones alike, as the ledger had them at the information set's position.</summary>
internal static class Evaluation
{
    public static Report Run(InformationSet everything, RecordBook book, EvaluationRequest request) =>
        Score(everything, book, request).Report;

    /// <param name="others">The records of the other experiments that the request names, by name.</param>
    public static EvaluationResult Score(
        InformationSet everything,
        RecordBook book,
        EvaluationRequest request,
        IReadOnlyDictionary<string, RecordBook>? others = null
    )
    {
        Check(request);
        var truth = ReleaseChoice.Parse(request.Truth ?? "first");
        var listed = book.Registrations(everything.Position) is [.., var file]
            ? ExperimentFile.Parse(file.Event, $"the experiment at position {file.Position}").ModelNames
            : [];
        var field = ModelSet.Of(everything, book, listed, request);
        var outcomes = new Dictionary<Quantity, Outcomes>();
        var samples = new SampleBuilder(OutcomesOf, truth, request.Pairwise).Samples(field);

        ScoredSample[] distinct = [.. samples.Where(sample => !sample.IsCopy)];
        IReadOnlyList<DayScore> byDays = [];
        Table[] asked = [];
        if (request.Hindsight is { } twin)
        {
            asked = [HindsightTable.Of(distinct, Current(twin))];
        }
        else if (request.ByDays || request.Monthly is not null)
        {
            var yardsticks = request.Monthly is { } monthly ? Current(monthly) : field.Forecasts;
            var daily = DailyTables.Of(distinct, yardsticks, OutcomesOf);
            byDays = daily.ByDays;
            asked = [DayScore.ToTable(byDays), daily.Gain];
        }

        var scores = ScoreTables.Scores(samples, request.Truth ?? "first");
        Table[] further =
        [
            ScoreTables.Tests(samples, OutcomesOf),
            ScoreTables.Densities(samples),
            ScoreTables.Dropped(samples),
        ];
        Table[] tables = [.. asked, ModelScore.ToTable(scores), .. further.Where(table => table.Rows.Count > 0)];
        tables[0] = tables[0] with { Notes = [.. EvaluationNotes.Of(samples, field, truth, request, OutcomesOf)] };
        return new EvaluationResult(scores, byDays, new Report(tables));

        IEnumerable<ForecastRecorded> Current(string other) =>
            others![other].CurrentForecasts(everything.Position).Select(record => record.Event);

        Outcomes OutcomesOf(Quantity quantity) =>
            outcomes.GetValueOrDefault(quantity)
            ?? (outcomes[quantity] = Outcomes.For(everything, quantity, truth, request.AsOf));
    }

    private static void Check(EvaluationRequest request)
    {
        OptionChecks.CheckRange(request.From, request.To);
        if (request.GraceDays < 0)
            throw new RefusalException(
                "evaluate.grace",
                $"{request.GraceDays} days of grace is less than none.",
                "Give 0 or more."
            );
        if (request.Hindsight is not null && (request.ByDays || request.Monthly is not null))
            throw new RefusalException(
                "evaluate.views",
                "Scores by days and against hindsight are separate reports.",
                "Ask for one at a time."
            );
    }
}
