using Archive.Core;
using Archive.Store.Connections;
using Archive.Store.Projections;

namespace Archive.Store.Writing;

/// <summary>Fills an empty ledger with entries that were sealed elsewhere, in one transaction.</summary>
internal static class LedgerRestore
{
    private const int BatchLength = 2000;
    private const long BatchBytes = 16 << 20;

    /// <param name="isSound">Asked after the last entry. Unless it agrees, nothing is stored.</param>
    /// <exception cref="RefusalException">The ledger is not empty.</exception>
    public static async Task RunAsync(
        Database database,
        LedgerWriter writer,
        IEnumerable<SealedEntry> entries,
        Func<bool> isSound
    )
    {
        await using var connection = await database.Full.OpenConnectionAsync();
        await ProjectionGuard.SoundStateAsync(connection);
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.LockAsync(AdvisoryLock.Releases);
        var (_, head) = await LedgerWriter.LockAsync(connection);
        if (head.Position > 0)
            throw new RefusalException(
                "restore.not_empty",
                $"This archive already has {head.Position} entries.",
                "Restore into a new one: set ARCHIVE_HOME or ARCHIVE_DATABASE to it."
            );

        var batch = new List<SealedEntry>();
        var bytes = 0L;
        foreach (var entry in entries)
        {
            batch.Add(entry);
            bytes += entry.Bytes.Length;
            if (bytes < BatchBytes && batch.Count < BatchLength)
                continue;

            await writer.WriteAsync(transaction, batch);
            batch = [];
            bytes = 0;
        }

        if (!isSound())
            return;

        await writer.WriteAsync(transaction, batch);
        await transaction.CommitAsync();
    }
}
