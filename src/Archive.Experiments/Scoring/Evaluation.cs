using Archive.Core;
using Archive.Experiments.Contracts;
using Archive.Queries;

namespace Archive.Experiments.Scoring;

/// <summary>
/// Scores an experiment's forecasts, ours and submitted ones alike, as the ledger had them at the information set's
/// position.
/// </summary>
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
        var truthName = request.Truth ?? "first";
        var truth = ReleaseChoice.Parse(truthName);
        var models = ModelSet.Of(everything, book, ModelsInFile(book, everything.Position), request);
        var outcomes = new OutcomeCache(everything, truth, request.AsOf);
        var samples = new SampleBuilder(models, outcomes, request.Pairwise).Build();

        var tables = new List<Table>();
        var originals = samples.Where(sample => !sample.IsCopy).ToArray();
        IReadOnlyList<DayScore> byDays = [];
        if (request.Hindsight is not null)
        {
            tables.Add(HindsightTable.Of(originals, ForecastsOf(request.Hindsight)));
        }
        else if (request.ByDays || request.Monthly is not null)
        {
            var monthly = request.Monthly is null ? models.Forecasts : ForecastsOf(request.Monthly);
            var daily = DailyTables.Of(originals, monthly, outcomes);
            byDays = daily.ByDays;
            tables.Add(DayScore.ToTable(byDays));
            tables.Add(daily.Gain);
        }

        var scores = ScoreTables.Scores(samples, truthName);
        tables.Add(ModelScore.ToTable(scores));

        Table[] optional = [TestsTable.Of(samples, outcomes), DensitiesTable.Of(samples), ScoreTables.Dropped(samples)];
        tables.AddRange(optional.Where(table => table.Rows.Count > 0));

        tables[0] = tables[0] with { Notes = EvaluationNotes.Of(samples, models, outcomes, request) };
        return new EvaluationResult(scores, byDays, new Report(tables));

        IEnumerable<ForecastRecorded> ForecastsOf(string experiment) =>
            others![experiment].CurrentForecasts(everything.Position).Select(record => record.Event);
    }

    /// <summary>None for an experiment that has only submitted forecasts.</summary>
    private static IEnumerable<string> ModelsInFile(RecordBook book, long position)
    {
        var registrations = book.Registrations(position);
        if (registrations.Count == 0)
            return [];

        var latest = registrations[^1];
        return ExperimentFile.Parse(latest.Event, $"the experiment at position {latest.Position}").ModelNames;
    }

    private static void Check(EvaluationRequest request)
    {
        OptionChecks.CheckRange(request.From, request.To);
        if (request.GraceDays < 0)
        {
            throw new RefusalException(
                "evaluate.grace",
                $"{request.GraceDays} days of grace is less than none.",
                "Give 0 or more."
            );
        }

        if (request.Hindsight is not null && (request.ByDays || request.Monthly is not null))
        {
            throw new RefusalException(
                "evaluate.views",
                "Scores by days and against hindsight are separate reports.",
                "Ask for one at a time."
            );
        }
    }
}
