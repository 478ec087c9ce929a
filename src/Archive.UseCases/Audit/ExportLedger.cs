using Archive.Core;
using Archive.Store.Reading;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>Writes the ledger, or one experiment's part of it, as one signed file.</summary>
internal static class ExportLedger
{
    /// <param name="experiment">Null for the whole ledger.</param>
    /// <param name="held">Earlier checkpoints, with which whoever gets the file will compare it.</param>
    /// <exception cref="InvalidDataException">The ledger is not sound. What has been written is then of no use.</exception>
    public static async Task<Table> RunAsync(
        Session session,
        Stream stream,
        string? experiment,
        IReadOnlyList<Checkpoint> held,
        CancellationToken cancel
    )
    {
        var history = new HistoryCheck(held, await LastCheckpoint.ReadAsync(session));
        await using var scan = await ExportScan.OpenAsync(session.Ledger.Database, cancel);
        var time = session.Ledger.Now;
        var head = await scan.ClaimedHeadAsync();
        var needs = experiment is null ? null : await ExperimentEntries.FindAsync(session, scan, experiment, head);
        using var key = KeyFile.Open(session.Settings, session.Feedback);
        using var writer = new ExportWriter(stream, experiment);
        var ends = held.Select(checkpoint => checkpoint.Entries).ToHashSet();
        await session.Feedback.TrackAsync("Exporting", async progress =>
        {
            await foreach (var page in scan.SoundPagesAsync(history, head))
            {
                cancel.ThrowIfCancellationRequested();
                foreach (var entry in page)
                {
                    if (needs?.Include(entry.Entry) != false)
                        writer.Write(entry);
                    else
                        writer.LeaveOut(entry);
                    if (ends.Contains(entry.Entry.Position))
                        writer.CloseGap();
                }
                progress(history.Head.Position, head);
            }
        });
        if ((history.Fault ?? history.Mismatch) is { } fault)
            throw new InvalidDataException(fault.ToString());

        var checkpoint = Checkpoint.Sign(head, history.Root, time, key);
        writer.Finish(checkpoint, key);
        await LastCheckpoint.KeepAsync(session, checkpoint);
        return new(
            "export",
            ["experiment", "entries", "ledger_entries", "root", "key"],
            [
                [experiment, writer.Written, head, checkpoint.Root.ToString(), key.Public.Fingerprint.ToString()],
            ]
        );
    }
}
