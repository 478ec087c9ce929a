using Archive.Core;
using Archive.Store.Writing;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>Fills an empty archive from an export of a whole ledger: with every entry as it was, or none.</summary>
internal static class RestoreLedger
{
    /// <param name="open">Called once the file looks like such an export.</param>
    /// <exception cref="RefusalException">The archive is not empty, or the export is of one experiment.</exception>
    public static async Task<CheckResult> RunAsync(
        Func<Task<Session>> open,
        string path,
        Evidence evidence,
        CancellationToken cancel
    )
    {
        using var file = new ProofFile(path);
        var check = new FileCheck("restore", file.IsExport ? "export" : null);
        if (!file.IsExport)
            return check.Failed("It does not begin as an export that this version of Archive knows.");

        using var reader = file.ReadExport(evidence.Checkpoints);
        try
        {
            // An export of one experiment is read too: only its signature shows that the name in it is no damage.
            if (reader.Experiment is not null || reader.Problem is not null)
                reader.ReadToEnd();
            else
                await FillAsync(await open(), reader, () => check.JudgeExport(reader, evidence).Passed, cancel);
        }
        catch (OutOfMemoryException)
        {
            return check.Failed(FileCheck.NeedsMemory);
        }

        var verdict = check.JudgeExport(reader, evidence);
        if (verdict.Passed && reader.Experiment is not null)
            throw new RefusalException(
                "restore.partial",
                $"This export is of the experiment '{reader.Experiment}': "
                    + $"it has {reader.EntriesRead} of {reader.Checkpoint!.Entries} entries, "
                    + "and a ledger can have no gaps.",
                "It needs no archive: 'archive verify FILE' takes --replay, --forecasts and --evaluate. "
                    + "To restore, ask for an export made without --experiment.",
                path
            );

        return verdict;
    }

    /// <param name="isSound">Asked once every entry has been read, and before any is committed.</param>
    private static async Task FillAsync(
        Session session,
        ExportReader reader,
        Func<bool> isSound,
        CancellationToken cancel
    )
    {
        var ledger = session.Ledger;
        await session.Feedback.TrackAsync("Restoring", progress =>
            LedgerRestore.RunAsync(ledger.Database, ledger.Writer, ReadEntries(reader, progress, cancel), isSound)
        );

        if (isSound() && !File.Exists(session.Settings.KeyFile))
            session.Feedback.Inform(
                "An export holds no signing key. To go on signing with the old one, set ARCHIVE_KEY to its file."
            );
    }

    private static IEnumerable<SealedEntry> ReadEntries(
        ExportReader reader,
        Action<long, long> progress,
        CancellationToken cancel
    )
    {
        foreach (var entry in reader.Entries())
        {
            cancel.ThrowIfCancellationRequested();
            progress(entry.Entry.Position, 0);
            yield return entry;
        }
    }
}
