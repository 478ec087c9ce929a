using Archive.Core;
using Archive.UseCases.Forecasts;

namespace Archive.UseCases.Audit;

/// <summary>What is known of a file so far, from which the verdict on it is made.</summary>
/// <param name="Name">The name of the verdict's table.</param>
/// <param name="Kind">Null while it is not known what the file is.</param>
internal sealed record FileCheck(string Name, string? Kind)
{
    public const string NeedsMemory =
        "It needs more memory than this check may take. If you trust the file, allow more with --memory.";

    public string? Experiment { get; init; }

    /// <summary>How many entries the file itself holds.</summary>
    public long? Entries { get; init; }

    public Checkpoint? Checkpoint { get; init; }

    public FileCheck With(ExportReader reader) =>
        this with
        {
            Experiment = reader.Experiment,
            Entries = reader.EntriesRead,
            Checkpoint = reader.Checkpoint,
        };

    /// <summary>The verdict on an export that has been read to its end.</summary>
    public CheckResult OfExport(ExportReader reader, Evidence evidence) =>
        reader.Checkpoint is not { } checkpoint ? With(reader).Failed(reader.Problem!, reader.FirstBadEntry)
        : evidence.Objection([checkpoint]) is { } objection ? With(reader).Failed(objection)
        : With(reader)
            .Passed(
                evidence,
                [.. evidence.Checkpoints.Select(held => $"Its ledger has only grown since {held.Name}.")]
            );

    public CheckResult Passed(Evidence evidence, params string[] notes) =>
        Of(
            null,
            null,
            evidence.Key is not null
                ? notes
                :
                [
                    .. notes,
                    "Anyone can make a key: compare this one's fingerprint with the archive's, or pin it with --key.",
                ]
        );

    public CheckResult Failed(string problem, long? entry = null) => Of(problem, entry, [Failure(problem, entry)]);

    /// <summary>A failed check as a sentence, since its row is too wide to read.</summary>
    public static string Failure(string problem, long? entry) =>
        entry is null ? $"The check failed. {problem}" : $"The check failed at entry {entry}. {problem}";

    private CheckResult Of(string? problem, long? entry, string[] notes) =>
        new(
            new([
                new(
                    Name,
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
                    ],
                    [
                        [
                            problem is null ? "ok" : "failed",
                            Kind,
                            Experiment,
                            Entries,
                            Checkpoint?.Entries,
                            Checkpoint?.Root.ToString(),
                            Checkpoint is null ? null : Moment.At(Checkpoint.Time),
                            Checkpoint?.Key.Fingerprint.ToString(),
                            entry,
                            problem,
                        ],
                    ]
                )
                {
                    Notes = notes,
                },
            ]),
            problem is null
        );
}
