using Archive.Core;
using Archive.Experiments;
using Archive.Experiments.Auditing;
using Archive.Experiments.Scoring;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>The part of an audit that is about forecasts, the same for a database and for an export.</summary>
internal sealed class ForecastReview(AuditDepth depth, int threads)
{
    private readonly List<ReplayVerdict> _replays = [];
    private readonly List<Table> _scores = [];

    public FindingTables Tables { get; } = new(depth.ListsForecasts);

    /// <summary>The first record that does not replay; null where all do, or none was replayed.</summary>
    public LedgerFault? FirstFault { get; private set; }

    /// <param name="subject">An experiment's name or a record's id; null for every experiment.</param>
    public async Task AddAsync(Session session, string? subject, long? at)
    {
        var names = await session.Ledger.Catalogue.ExperimentsAsync();
        var mayBeId = subject is not null && !names.Contains(subject);
        var only = mayBeId ? await ExperimentRecords.FindRecordAsync(session, subject!) : null;
        if (subject is not null)
            names = [only?.Event.Subject ?? subject];

        foreach (var name in names)
        {
            var records = await ExperimentRecords.LoadAsync(session, name, at);
            await AddAsync(name, records.Data, records.Book, session.Feedback, only?.Position);
        }
    }

    /// <param name="only">The position of the one record to look at; null for all.</param>
    public Task AddAsync(
        string experiment,
        InformationSet data,
        RecordBook book,
        Feedback feedback,
        long? only = null
    ) =>
        feedback.TrackAsync($"Forecasts of {experiment}", progress =>
            Task.Run(() => Add(experiment, data, book, progress, only))
        );

    /// <summary>
    /// Joins the findings to the verdict on the ledger. Scores or a list of forecasts come first, unless the check has
    /// failed. All notes go on the first table.
    /// </summary>
    public CheckResult JoinTo(CheckResult verdict)
    {
        List<Table> overview = [.. verdict.Report.Tables, Tables.Experiments];
        if (depth.Replays)
            overview.Add(DifferencesTable());

        var asked = new List<Table>();
        if (_scores.Count > 0)
            asked.Add(_scores[0] with { Rows = [.. _scores.SelectMany(scores => scores.Rows)] });

        if (depth.ListsForecasts)
            asked.Add(Tables.Forecasts);

        var notes = overview.Concat(_scores).SelectMany(table => table.Notes).ToList();
        if (Tables.Summary is { } summary)
            notes.Add(summary);

        var ordered = verdict.Passed ? asked.Concat(overview) : overview.Concat(asked);
        var tables = ordered.Select((table, index) => table with { Notes = index == 0 ? notes : [] });
        return verdict with { Report = new Report([.. tables]) };
    }

    private void Add(string experiment, InformationSet data, RecordBook book, Action<long, long> progress, long? only)
    {
        var forecasts = book.Forecasts(data.Position).Where(record => IsChosen(record.Position)).ToArray();
        Dictionary<string, ReplayVerdict>? replays = null;
        if (depth.Replays)
        {
            var analyses = book.Analyses(data.Position).Where(record => IsChosen(record.Position));
            (long, LedgerEvent)[] results =
            [
                .. forecasts.Select(record => (record.Position, (LedgerEvent)record.Event)),
                .. analyses.Select(record => (record.Position, (LedgerEvent)record.Event)),
            ];
            replays = Replay(data, book, results, progress);
        }

        Tables.Add(experiment, data, new ForecastAudit(data, book).Of(forecasts, replays));

        if (depth.Scores is { } request && forecasts.Length > 0)
            AddScores(experiment, Evaluation.Score(data, book, request).Report.Tables[0]);

        bool IsChosen(long position) => only is null || position == only;
    }

    /// <summary>Returns the verdicts by id.</summary>
    private Dictionary<string, ReplayVerdict> Replay(
        InformationSet data,
        RecordBook book,
        (long Position, LedgerEvent Event)[] results,
        Action<long, long> progress
    )
    {
        var events = Array.ConvertAll(results, result => result.Event);
        var verdicts = Replayer.Replay(data, book, events, threads, done => progress(done, results.Length));
        _replays.AddRange(verdicts);

        foreach (var (result, verdict) in results.Zip(verdicts))
        {
            var isEarliest = FirstFault is null || result.Position < FirstFault.Position;
            if (verdict.Verdict == ReplayVerdict.Differs && isEarliest)
                FirstFault = new LedgerFault(result.Position, $"Record {verdict.Id} does not replay. {verdict.Detail}");
        }

        // Two records share an id only where one is forged, and then the worse verdict stands.
        var worstFirst = verdicts.OrderBy(verdict => verdict.Verdict != ReplayVerdict.Differs);
        return worstFirst.DistinctBy(verdict => verdict.Id).ToDictionary(verdict => verdict.Id);
    }

    private void AddScores(string experiment, Table scores)
    {
        object?[][] rows = [.. scores.Rows.Select(row => row.Append(experiment).ToArray())];
        _scores.Add(
            new Table(scores.Name, [.. scores.Columns, "experiment"], rows)
            {
                Title = "Scores",
                Notes = [.. scores.Notes.Select(Sentence (note) => $"{experiment}: {note}")],
            }
        );
    }

    /// <summary>Only the records that differ, with the counts of all.</summary>
    private Table DifferencesTable()
    {
        var all = ReplayResult.Of(_replays);
        var differing = new ReplayResult([.. all.Records.Where(record => record.Differs)]);
        return differing.ToTable() with
        {
            Name = "differences",
            Title = "Records that do not replay",
            Notes = [all.Summary],
        };
    }
}
