using Archive.Core;
using Archive.Store.Reading;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>Writes the ledger, or one experiment's part of it, as one signed file.</summary>
internal static class ExportLedger
{
    /// <param name="experiment">Null for the whole ledger.</param>
    /// <param name="held">Earlier checkpoints, with which whoever gets the file will compare it.</param>
    /// <exception cref="InvalidDataException">The ledger is not sound, and what was written is of no use.</exception>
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

        // The time is taken first, so that whatever the export lacks was committed after it.
        var time = session.Now;
        var head = await scan.ClaimedHeadAsync();
        var wanted = experiment is null ? null : await ExperimentEntries.FindAsync(session, scan, experiment, head);

        using var key = KeyFile.Open(session.Settings, session.Feedback);
        using var writer = new ExportWriter(stream, experiment);
        var checkpointEnds = held.Select(checkpoint => checkpoint.Entries).ToHashSet();
        await session.Feedback.TrackAsync("Exporting", async progress =>
        {
            await foreach (var page in scan.SoundPagesAsync(history, head))
            {
                cancel.ThrowIfCancellationRequested();
                WritePage(writer, page, wanted, checkpointEnds);
                progress(history.Head.Position, head);
            }
        });

        var fault = history.Fault ?? history.Mismatch;
        if (fault is not null)
            throw new InvalidDataException(fault.ToString());

        var checkpoint = Checkpoint.Sign(head, history.Root, time, key);
        writer.Finish(checkpoint, key);
        await LastCheckpoint.KeepAsync(session, checkpoint);

        object?[] row =
        [
            experiment,
            writer.Written,
            head,
            checkpoint.Root.ToString(),
            key.Public.Fingerprint.ToString(),
        ];
        return new Table("export", ["experiment", "entries", "ledger_entries", "root", "key"], [row]);
    }

    /// <param name="wanted">Null for every entry.</param>
    /// <param name="checkpointEnds">Positions at which a reader must be able to compute the root.</param>
    private static void WritePage(
        ExportWriter writer,
        IReadOnlyList<SealedEntry> page,
        ExperimentEntries? wanted,
        HashSet<long> checkpointEnds
    )
    {
        foreach (var entry in page)
        {
            if (wanted is null || wanted.Contains(entry.Entry))
                writer.Write(entry);
            else
                writer.LeaveOut(entry);

            if (checkpointEnds.Contains(entry.Entry.Position))
                writer.CloseGap();
        }
    }
}
