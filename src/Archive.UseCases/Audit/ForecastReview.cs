using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Auditing;
using Archive.Experiments.Contracts;
using Archive.Experiments.Scoring;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>How closely a check looks at forecasts.</summary>
internal sealed record AuditDepth
{
    /// <summary>Shows a row for each, rather than counts alone.</summary>
    public bool ListsForecasts { get; init; }

    /// <summary>Makes each forecast and analysis again. A user's program is never run.</summary>
    public bool Replays { get; init; }

    /// <summary>Scores an export's forecasts, which no archive holds for <c>evaluate</c> to read. Null for no scores.</summary>
    public EvaluationRequest? Scores { get; init; }
}

/// <summary>The part of an audit that is about forecasts, the same for a database and for an export.</summary>
internal sealed class ForecastReview(AuditDepth scrutiny, int threads)
{
    private readonly List<ReplayVerdict> _replays = [];
    private readonly List<Table> _scores = [];
    private LedgerFault? _fault;

    public FindingTables Tables { get; } = new(scrutiny.ListsForecasts);

    /// <param name="subject">An experiment's name or a record's id; null for every experiment.</param>
    public async Task AddAsync(Session session, string? subject, long? at)
    {
        var names = await session.Ledger.Catalogue.ExperimentsAsync();
        var one =
            subject is null || names.Contains(subject)
                ? null
                : await ExperimentRecords.FindRecordAsync(session, subject);
        foreach (var name in subject is null ? names : [one?.Event.Subject ?? subject])
        {
            var records = await ExperimentRecords.LoadAsync(session, name, at);
            await session.Feedback.TrackAsync($"Forecasts of {name}", progress =>
                Task.Run(() => Add(name, records.Data, records.Book, progress, one?.Position))
            );
        }
    }

    /// <param name="only">The position of the one record to look at; null for all.</param>
    public void Add(
        string experiment,
        InformationSet everything,
        RecordBook book,
        Action<long, long> progress,
        long? only = null
    )
    {
        var forecasts = book.Forecasts(everything.Position)
            .Where(record => record.Position == (only ?? record.Position))
            .ToArray();
        Dictionary<string, ReplayVerdict>? replays = null;
        if (scrutiny.Replays)
        {
            var results = forecasts
                .Select(record => (record.Position, Event: (LedgerEvent)record.Event))
                .Concat(
                    book.Analyses(everything.Position)
                        .Where(record => record.Position == (only ?? record.Position))
                        .Select(record => (record.Position, Event: (LedgerEvent)record.Event))
                )
                .ToArray();
            var verdicts = Replayer.Replay(
                everything,
                book,
                [.. results.Select(result => result.Event)],
                threads,
                done => progress(done, results.Length)
            );
            _fault = results
                .Zip(verdicts)
                .Where(pair => pair.Second.Verdict == ReplayVerdict.Differs)
                .Select(pair => new LedgerFault(
                    pair.First.Position,
                    $"Record {pair.Second.Id} does not replay. {pair.Second.Detail}"
                ))
                .Append(_fault)
                .MinBy(fault => fault?.Position ?? long.MaxValue);
            _replays.AddRange(verdicts);
            // Two records share an id only where one is forged, and then the worse verdict stands.
            replays = verdicts
                .OrderBy(verdict => verdict.Verdict != ReplayVerdict.Differs)
                .DistinctBy(verdict => verdict.Id)
                .ToDictionary(verdict => verdict.Id);
        }
        Tables.Add(experiment, everything, new ForecastAudit(everything, book).Of(forecasts, replays));
        if (
            scrutiny.Scores is { } request
            && forecasts.Length > 0
            && Evaluation.Run(everything, book, request).Tables[0] is var scores
        )
        {
            _scores.Add(
                new(
                    scores.Name,
                    [.. scores.Columns, "experiment"],
                    [.. scores.Rows.Select(row => (object?[])[.. row, experiment])]
                )
                {
                    Title = "Scores",
                    Notes = [.. scores.Notes.Select(note => $"{experiment}: {note}")],
                }
            );
        }
    }

    /// <summary>Joins the findings to the verdict on the ledger. Scores or a list of forecasts come first, unless the check has failed.</summary>
    /// <param name="judge">Given the first record that does not replay, or null.</param>
    public CheckResult After(Func<LedgerFault?, CheckResult> judge)
    {
        var verdict = judge(_fault);
        Table[] ledger =
        [
            .. verdict.Report.Tables,
            Tables.Experiments,
            .. scrutiny.Replays ? ReplayResult.Of(_replays).Report.Tables : [],
        ];
        Table[] asked =
        [
            .. _scores.Take(1).Select(first => first with { Rows = [.. _scores.SelectMany(scores => scores.Rows)] }),
            .. scrutiny.ListsForecasts ? [Tables.Forecasts] : Array.Empty<Table>(),
        ];
        Table[] tables = verdict.Passed ? [.. asked, .. ledger] : [.. ledger, .. asked];
        string[] notes =
        [
            .. ledger.Concat(_scores).SelectMany(table => table.Notes).Append(Tables.Summary).OfType<string>(),
        ];
        return verdict with
        {
            Report = new([
                .. tables.Select(
                    (table, index) =>
                        (table.Name == "replay" ? Differences(table) : table) with
                        {
                            Notes = index == 0 ? notes : [],
                        }
                ),
            ]),
        };
    }

    private static Table Differences(Table replay) =>
        replay with
        {
            Name = "differences",
            Title = "Records that do not replay",
            Rows = [.. replay.Rows.Where(row => row.Contains(ReplayVerdict.Differs))],
        };
}
