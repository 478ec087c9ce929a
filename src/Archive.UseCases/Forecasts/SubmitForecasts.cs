using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Scoring;
using Archive.Formats.Submissions;
using Archive.Queries.Transformations;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Records forecasts made elsewhere, all of them or none. The experiment need not have a file.</summary>
internal static class SubmitForecasts
{
    private static readonly string[] Columns =
    [
        "model",
        "target",
        "transform",
        "forecasts",
        "added",
        "corrections",
        "late",
        "first_origin",
        "last_origin",
    ];

    /// <param name="actor">The name of the token that asked for it, if one did.</param>
    public static async Task<Report> RunAsync(
        Session session,
        string name,
        IReadOnlyList<SubmittedFile> files,
        SubmitOptions options,
        bool dryRun = false,
        string actor = ""
    )
    {
        await session.Ledger.Cache.CatchUpAsync();
        var epoch = session.Ledger.Cache.Epoch;
        var data = await session.DataAsync([]);
        var book = await session.Ledger.Cache.BookAsync(name);
        var registrations = book.Registrations(data.Position);
        var experiment = registrations.Count > 0 ? session.Experiments.Parse(registrations[^1]) : null;

        var submission = new Submission(data, DestinationOf(name, experiment, data), options);
        ForecastRecorded[] forecasts = [.. submission.Forecasts(files)];

        var earlier = book.Forecasts(data.Position);
        var notes = files.SelectMany(NotesOf).Distinct().ToList();
        if (experiment is null && earlier.Count == 0)
            notes.Add(await NewExperimentNoteAsync(session, name));

        var added = dryRun
            ? Preview(session, forecasts, book)
            : await AppendAsync(session, epoch, forecasts, book, actor);
        if (dryRun)
            notes.Add("Dry run: nothing was stored.");
        else if (added.Length == 0)
            notes.Add("The archive already had all of this: nothing was added.");

        var table = new Table("submission", Columns, Summarise(forecasts, earlier, added, data)) { Notes = [.. notes] };
        return new Report([table]);
    }

    private static Destination DestinationOf(string name, Experiment? experiment, InformationSet data)
    {
        var transforms = experiment?.TargetsIn(data).ToDictionary(target => target.Series, target => target.Transform);
        return new Destination(
            name,
            experiment?.Dataset,
            transforms ?? [],
            experiment?.ModelNames ?? [],
            Transforms.Apply
        );
    }

    /// <summary>Those of a file that was passed over say which file it is.</summary>
    private static IEnumerable<string> NotesOf(SubmittedFile file) =>
        file.Notes.Lines.Select(note => file.Claims.Count == 0 ? $"{file.Name}: {note}" : note);

    private static async Task<string> NewExperimentNoteAsync(Session session, string name)
    {
        var note = $"'{name}' is a new experiment.";
        var nearest = Spelling.Nearest(name, await session.Ledger.Catalogue.ExperimentsAsync());
        return nearest is null ? note : $"{note} The archive also has '{nearest}'.";
    }

    /// <summary>The records that would be added, as if they had been received now.</summary>
    private static Recorded<ForecastRecorded>[] Preview(
        Session session,
        ForecastRecorded[] forecasts,
        RecordBook book
    ) =>
        [
            .. Submission
                .News(forecasts, book)
                .Select(forecast => new Recorded<ForecastRecorded>(0, session.Now, forecast)),
        ];

    private static async Task<Recorded<ForecastRecorded>[]> AppendAsync(
        Session session,
        int epoch,
        ForecastRecorded[] forecasts,
        RecordBook book,
        string actor
    )
    {
        var appended = await session.Ledger.AppendAsync(epoch, () => Submission.News(forecasts, book), actor);
        return [.. appended.Select(item => ToRecord(item.Entry))];
    }

    private static Recorded<ForecastRecorded> ToRecord(Entry entry) =>
        new(entry.Position, entry.RecordedAt, (ForecastRecorded)entry.Event);

    /// <summary>A row for each model, target and transform that was read.</summary>
    private static List<object?[]> Summarise(
        ForecastRecorded[] forecasts,
        IEnumerable<Recorded<ForecastRecorded>> earlier,
        Recorded<ForecastRecorded>[] added,
        InformationSet data
    )
    {
        var answered = earlier.Select(record => record.Event.Question).ToHashSet();
        var addedByGroup = added.ToLookup(record => GroupOf(record.Event));
        var rows = new List<object?[]>();
        foreach (var read in forecasts.GroupBy(GroupOf))
        {
            var own = addedByGroup[read.Key].ToArray();
            var corrections = 0;
            foreach (var record in own)
            {
                if (!answered.Add(record.Event.Question))
                    corrections++;
            }

            var zone = read.First().ZoneIn(data);
            rows.Add([
                read.Key.Model,
                read.Key.Target,
                read.Key.Transform,
                read.Count(),
                own.Length,
                corrections,
                own.Count(record => record.IsLate(data)),
                Moment.Describing(read.Min(forecast => forecast.Origin), zone),
                Moment.Describing(read.Max(forecast => forecast.Origin), zone),
            ]);
        }

        return rows;
    }

    private static SubmissionGroup GroupOf(ForecastRecorded forecast) =>
        new(forecast.Model, forecast.Target, forecast.Transform);

    private readonly record struct SubmissionGroup(string Model, string Target, string Transform);
}
