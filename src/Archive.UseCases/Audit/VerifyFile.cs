using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>
/// Checks an export or a proof with nothing but the file and what the auditor brings: no database and no network.
/// </summary>
internal static class VerifyFile
{
    public static async Task<CheckResult> RunAsync(
        string path,
        Evidence evidence,
        AuditDepth depth,
        int threads,
        Feedback feedback
    )
    {
        using var file = new ProofFile(path);
        var check = new FileCheck("verify", file.IsExport ? "export" : null);
        try
        {
            return file.IsExport
                ? await VerifyExportAsync(file, check, evidence, depth, threads, feedback)
                : VerifyProof(file, check, evidence, depth);
        }
        catch (InvalidDataException damage)
        {
            return check.Failed(damage.Message);
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            return check.Failed(FileCheck.NeedsMemory);
        }
        catch (Exception failure) when (failure is not (RefusalException or OperationCanceledException))
        {
            // Whoever signed the file chose its every value, and may have found one that no reader expects.
            return check.Failed($"What it holds cannot be made sense of ({failure.GetBaseException().Message}).");
        }
    }

    private static CheckResult VerifyProof(ProofFile file, FileCheck check, Evidence evidence, AuditDepth depth)
    {
        var proof = Proof.Parse(file.ReadText());
        if (depth.LooksAtForecasts)
            throw new RefusalException(
                "verify.no_data",
                "Only an export holds the data behind its forecasts.",
                "Leave out --replay, --forecasts and --evaluate, or ask for 'archive export FILE --experiment NAME'."
            );

        check = check with { Kind = proof.Kind, Checkpoint = proof.Checkpoints[^1] };
        var problem = evidence.KeyProblem(proof.Checkpoints) ?? CheckpointProblem(proof, evidence.Checkpoints);
        if (problem is not null)
            return check.Failed(problem);

        return proof switch
        {
            Receipt receipt => PassReceipt(receipt, check, evidence),
            GrowthProof growth => check.Passed(evidence, Evidence.GrowthNote(growth.Earlier)),
            _ => check.Passed(evidence),
        };
    }

    /// <summary>Null when the proof speaks of the very ledger that each held checkpoint does.</summary>
    private static string? CheckpointProblem(Proof proof, IEnumerable<Checkpoint> heldCheckpoints)
    {
        foreach (var held in heldCheckpoints)
        {
            var own = proof.Checkpoints.FirstOrDefault(checkpoint => checkpoint.Entries == held.Entries);
            if (own is null)
                return $"It says nothing of {held.Name}. "
                    + "Ask for 'archive receipt ID --checkpoint FILE' or 'archive checkpoint --since FILE'.";

            if (own.Root != held.Root)
                return $"It and {held.Name} vouch for different ledgers of {held.Entries} entries.";
        }

        return null;
    }

    private static CheckResult PassReceipt(Receipt receipt, FileCheck check, Evidence evidence)
    {
        check = check with { Experiment = receipt.Entry.Event.Subject, Entries = 1 };
        var verdict = check.Passed(evidence);
        return verdict with { Report = new Report([.. verdict.Report.Tables, ReceiptTable.Of(receipt)]) };
    }

    private static async Task<CheckResult> VerifyExportAsync(
        ProofFile file,
        FileCheck check,
        Evidence evidence,
        AuditDepth depth,
        int threads,
        Feedback feedback
    )
    {
        using var reader = file.ReadExport(evidence.Checkpoints);
        if (!depth.LooksAtForecasts)
        {
            reader.ReadToEnd();
            return check.JudgeExport(reader, evidence);
        }

        var (data, books) = Load(reader);
        var verdict = check.JudgeExport(reader, evidence);
        if (!verdict.Passed)
            return verdict;

        var review = new ForecastReview(depth, threads);
        foreach (var (name, book) in books)
            await review.AddAsync(name, data.Everything, book, feedback);

        if (review.FirstFault is { } fault)
            verdict = check.With(reader).Failed(fault.Problem, fault.Position);

        return review.JoinTo(verdict);
    }

    /// <summary>The export's releases, and the records of each of its experiments.</summary>
    private static (MemoryLedger Data, SortedDictionary<string, RecordBook> Books) Load(ExportReader reader)
    {
        var data = new MemoryLedger();
        var books = new SortedDictionary<string, RecordBook>(StringComparer.Ordinal);
        foreach (var (entry, _, _) in reader.Entries())
        {
            data.Apply(entry.Position, entry.Event);
            if (entry.Event is ReleaseRecorded or ReleaseRetracted)
                continue;

            if (!books.TryGetValue(entry.Event.Subject, out var book))
            {
                book = new RecordBook();
                books.Add(entry.Event.Subject, book);
            }

            book.Add(entry.Position, entry.RecordedAt, entry.Event);
        }

        return (data, books);
    }
}
