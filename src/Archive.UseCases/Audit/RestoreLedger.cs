using Archive.Core;
using Archive.Store.Writing;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>Fills an empty archive from an export of a whole ledger: with every entry as it was, or with none.</summary>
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
            // Only a signature shows that the name of an experiment is no damage.
            if (reader.Experiment is not null || reader.Problem is not null)
                reader.ReadToEnd();
            else
                await FillAsync(await open(), reader, () => check.OfExport(reader, evidence).Passed, cancel);
        }
        catch (OutOfMemoryException)
        {
            return check.Failed(FileCheck.NeedsMemory);
        }
        return check.OfExport(reader, evidence) is var verdict && (!verdict.Passed || reader.Experiment is null)
            ? verdict
            : throw new RefusalException(
                "restore.partial",
                $"This export is of the experiment '{reader.Experiment}': it has {reader.EntriesRead} of {reader.Checkpoint!.Entries} entries, and a ledger can have no gaps.",
                "It needs no archive: 'archive verify FILE' takes --replay, --forecasts and --evaluate. To restore, ask for an export made without --experiment.",
                path
            );
    }

    private static async Task FillAsync(
        Session session,
        ExportReader reader,
        Func<bool> isSound,
        CancellationToken cancel
    )
    {
        await session.Feedback.TrackAsync("Restoring", progress => LedgerRestore.RunAsync(
                session.Ledger.Database,
                session.Ledger.Writer,
                reader
                    .Entries()
                    .Select(entry =>
                    {
                        cancel.ThrowIfCancellationRequested();
                        progress(entry.Entry.Position, 0);
                        return entry;
                    }),
                isSound
            ));
        if (isSound() && !File.Exists(session.Settings.KeyFile))
            session.Feedback.Inform(
                "An export holds no signing key. To go on signing with the old one, set ARCHIVE_KEY to its file."
            );
    }
}
