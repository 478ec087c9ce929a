using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.UseCases.Audit;

/// <summary>What is known of a file so far, from which the verdict on it is made.</summary>
/// <param name="TableName">The name of the verdict's table.</param>
/// <param name="Kind">Null while it is not known what the file is.</param>
internal sealed record FileCheck(string TableName, string? Kind)
{
    public const string NeedsMemory =
        "It needs more memory than this check may take. If you trust the file, allow more with --memory.";

    private const string UnpinnedKey =
        "Anyone can make a key: compare this one's fingerprint with the archive's, or pin it with --key.";

    private static readonly string[] Columns =
    [
        "verdict",
        "kind",
        "experiment",
        "entries",
        "ledger_entries",
        "root",
        "signed_at",
        "key",
        "first_bad_entry",
        "problem",
    ];

    public string? Experiment { get; init; }

    /// <summary>How many entries the file itself holds.</summary>
    public long? Entries { get; init; }

    public Checkpoint? Checkpoint { get; init; }

    /// <summary>A failed check as a sentence, since its row is too wide to read.</summary>
    public static Sentence FailureNote(string problem, long? entry)
    {
        if (entry is null)
            return $"The check failed. {problem}";

        return $"The check failed at entry {entry}. {problem}";
    }

    public FileCheck With(ExportReader reader) =>
        this with
        {
            Experiment = reader.Experiment,
            Entries = reader.EntriesRead,
            Checkpoint = reader.Checkpoint,
        };

    /// <summary>The verdict on an export that has been read to its end.</summary>
    public CheckResult JudgeExport(ExportReader reader, Evidence evidence)
    {
        var check = With(reader);
        if (reader.Checkpoint is null)
            return check.Failed(reader.Problem!, reader.FirstBadEntry);

        if (evidence.KeyProblem([reader.Checkpoint]) is { } problem)
            return check.Failed(problem);

        var notes = evidence.Checkpoints.Select(Sentence (held) => $"Its ledger has only grown since {held.Name}.");
        return check.Passed(evidence, [.. notes]);
    }

    public CheckResult Passed(Evidence evidence, params Sentence[] notes) =>
        ToResult(problem: null, badEntry: null, evidence.Key is null ? [.. notes, UnpinnedKey] : notes);

    public CheckResult Failed(string problem, long? badEntry = null) =>
        ToResult(problem, badEntry, [FailureNote(problem, badEntry)]);

    private CheckResult ToResult(string? problem, long? badEntry, Sentence[] notes)
    {
        object?[] row =
        [
            problem is null ? "ok" : "failed",
            Kind,
            Experiment,
            Entries,
            Checkpoint?.Entries,
            Checkpoint?.Root.ToString(),
            Checkpoint is null ? null : Moment.At(Checkpoint.Time),
            Checkpoint?.Key.Fingerprint.ToString(),
            badEntry,
            problem,
        ];
        var table = new Table(TableName, Columns, [row]) { Notes = notes };
        return new CheckResult(new Report([table]), Passed: problem is null);
    }
}
