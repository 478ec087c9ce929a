using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>Checks an export or a proof with nothing but the file and what the auditor brings: no database and no network.</summary>
internal static class VerifyFile
{
    public static async Task<CheckResult> RunAsync(
        string path,
        Evidence evidence,
        AuditDepth scrutiny,
        int threads,
        Feedback feedback
    )
    {
        using var file = new ProofFile(path);
        var check = new FileCheck("verify", file.IsExport ? "export" : null);
        try
        {
            return file.IsExport
                ? await ExportAsync(file, check, evidence, scrutiny, threads, feedback)
                : Proof(file, check, evidence, scrutiny);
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

    private static CheckResult Proof(ProofFile file, FileCheck check, Evidence evidence, AuditDepth scrutiny)
    {
        var proof = Core.Proof.Parse(file.ReadText());
        if (scrutiny != new AuditDepth())
        {
            throw new RefusalException(
                "verify.no_data",
                "Only an export holds the data behind its forecasts.",
                "Leave out --replay, --forecasts and --evaluate, or ask for 'archive export FILE --experiment NAME'."
            );
        }
        check = check with { Kind = proof.Kind, Checkpoint = proof.Checkpoints[^1] };
        if (
            (
                evidence.Objection(proof.Checkpoints)
                ?? evidence
                    .Checkpoints.Select(held => Unrelated(held, proof))
                    .FirstOrDefault(problem => problem is not null)
            ) is
            { } objection
        )
            return check.Failed(objection);
        return proof switch
        {
            Receipt receipt => new(
                new([
                    .. (check with { Experiment = receipt.Entry.Event.Subject, Entries = 1 })
                        .Passed(evidence)
                        .Report.Tables,
                    ReceiptTable.Of(receipt),
                ]),
                true
            ),
            GrowthProof growth => check.Passed(
                evidence,
                $"The ledger has only grown since {growth.Earlier.Name} ({growth.Earlier.Entries} entries, key {growth.Earlier.Key.Fingerprint})."
            ),
            _ => check.Passed(evidence),
        };
    }

    /// <summary>Null when the proof speaks of the very ledger that the held checkpoint does.</summary>
    private static string? Unrelated(Checkpoint held, Proof proof) =>
        proof.Checkpoints.FirstOrDefault(own => own.Entries == held.Entries) switch
        {
            null =>
                $"It says nothing of {held.Name}. Ask for 'archive receipt ID --checkpoint FILE' or 'archive checkpoint --since FILE'.",
            var own when own.Root != held.Root =>
                $"It and {held.Name} vouch for different ledgers of {held.Entries} entries.",
            _ => null,
        };

    private static async Task<CheckResult> ExportAsync(
        ProofFile file,
        FileCheck check,
        Evidence evidence,
        AuditDepth scrutiny,
        int threads,
        Feedback feedback
    )
    {
        using var reader = file.ReadExport(evidence.Checkpoints);
        var looksAtForecasts = scrutiny != new AuditDepth();
        var data = new MemoryLedger();
        var books = new SortedDictionary<string, RecordBook>(StringComparer.Ordinal);
        foreach (var (entry, _, _) in reader.Entries().Where(_ => looksAtForecasts))
        {
            data.Apply(entry.Position, entry.Event);
            if (entry.Event is ReleaseRecorded or ReleaseRetracted)
                continue;
            if (!books.TryGetValue(entry.Event.Subject, out var book))
                books[entry.Event.Subject] = book = new();
            book.Add(entry.Position, entry.RecordedAt, entry.Event);
        }
        var verdict = check.OfExport(reader, evidence);
        if (!verdict.Passed || !looksAtForecasts)
            return verdict;

        var review = new ForecastReview(scrutiny, threads);
        foreach (var (name, book) in books)
            await feedback.TrackAsync($"Forecasts of {name}", progress =>
                Task.Run(() => review.Add(name, data.Everything, book, progress))
            );
        return review.After(fault =>
            fault is null ? verdict : check.With(reader).Failed(fault.Problem, fault.Position)
        );
    }
}
