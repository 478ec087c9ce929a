using Archive.Core;
using Archive.Experiments.Scoring;
using Archive.Formats.Submissions;
using Archive.Queries.Transformations;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Forecasts;

/// <summary>Records forecasts made elsewhere, all of them or none. The experiment need not have a file.</summary>
internal static class SubmitForecasts
{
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
        var experiment = book.Registrations(data.Position) is [.., var registered]
            ? session.Experiments.Parse(registered)
            : null;
        var targets = experiment?.TargetsIn(data).ToDictionary(target => target.Series, target => target.Transform)
            ?? [];
        ForecastRecorded[] forecasts =
        [
            .. new Submission(
                data,
                new(name, experiment?.Dataset, targets, experiment?.ModelNames ?? [], Transforms.Apply),
                options
            ).Forecasts(files),
        ];

        var notes = files
            .SelectMany(file => file.Notes.Lines.Select(note => file.Claims.Count == 0 ? $"{file.Name}: {note}" : note))
            .Distinct()
            .ToList();
        if (experiment is null && book.Forecasts(data.Position).Count == 0)
            notes.Add(
                $"'{name}' is a new experiment."
                    + (
                        Spelling.Nearest(name, await session.Ledger.Catalogue.ExperimentsAsync()) is { } near
                            ? $" The archive also has '{near}'."
                            : ""
                    )
            );
        var held = book.Forecasts(data.Position).Select(record => record.Event.Question).ToHashSet();
        Recorded<ForecastRecorded>[] added = dryRun
            ?
            [
                .. Submission
                    .News(forecasts, book)
                    .Select(forecast => new Recorded<ForecastRecorded>(0, session.Ledger.Now, forecast)),
            ]
            :
            [
                .. (await session.Ledger.AppendAsync(epoch, () => Submission.News(forecasts, book), actor)).Select(
                    item => new Recorded<ForecastRecorded>(
                        item.Entry.Position,
                        item.Entry.RecordedAt,
                        (ForecastRecorded)item.Entry.Event
                    )
                ),
            ];
        if (dryRun || added.Length == 0)
            notes.Add(
                dryRun ? "Dry run: nothing was stored." : "The archive already had all of this: nothing was added."
            );

        var addedTo = added.ToLookup(record => (record.Event.Model, record.Event.Target, record.Event.Transform));
        var rows = forecasts.GroupBy(
            forecast => (forecast.Model, forecast.Target, forecast.Transform),
            (key, read) =>
                new object?[]
                {
                    key.Model,
                    key.Target,
                    key.Transform,
                    read.Count(),
                    addedTo[key].Count(),
                    addedTo[key].Count(record => !held.Add(record.Event.Question)),
                    addedTo[key].Count(record => record.IsLate(data)),
                    Moment.Describing(read.Min(forecast => forecast.Origin), read.First().ZoneIn(data)),
                    Moment.Describing(read.Max(forecast => forecast.Origin), read.First().ZoneIn(data)),
                }
        );
        return new([
            new(
                "submission",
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
                ],
                [.. rows]
            )
            {
                Notes = notes,
            },
        ]);
    }
}
