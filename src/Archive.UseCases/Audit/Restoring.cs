using Archive.Core;
using Archive.Store.Writing;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>Fills an empty archive from an export of a whole ledger: with every entry as it was, or with none.</summary>
internal static class Restoring
{
    /// <param name="open">Called once the file looks like such an export.</param>
    /// <exception cref="RefusalException">The archive is not empty, or the export is of one experiment.</exception>
    public static async Task<Verdict> RunAsync(Func<Task<Session>> open, string path, Evidence evidence, CancellationToken cancel)
    {
        using var file = new ProofFile(path);
        var check = new FileCheck("restore", file.IsExport ? "export" : null);
        if (!file.IsExport)
            return check.Failed("It does not begin as an export that this version of Archive knows.");
        using var reader = file.ReadExport(evidence.Checkpoints);
        var session = await open();
        try
        {
            await session.Feedback.TrackAsync("Restoring", progress => LedgerRestore.RunAsync(session.Ledger.Database, session.Ledger.Writer, reader.Entries().Where(entry =>
            {
                cancel.ThrowIfCancellationRequested();
                progress(entry.Entry.Position, 0);
                return reader.Experiment is null;
            }), () => reader.Experiment is null && check.OfExport(reader, evidence).Passed));
        }
        catch (OutOfMemoryException)
        {
            return check.Failed(FileCheck.NeedsMemory);
        }
        return check.OfExport(reader, evidence) is var verdict && (!verdict.Passed || reader.Experiment is null) ? verdict
            : throw new RefusalException("restore.partial", $"This export is of the experiment '{reader.Experiment}', and a ledger can have no gaps.",
                "Check and replay it with 'archive verify FILE --replay', or restore an export of the whole ledger.", path);
    }
}
