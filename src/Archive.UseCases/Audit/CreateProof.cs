using Archive.Core;
using Archive.UseCases.Forecasts;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Audit;

/// <summary>
/// Signs checkpoints, and proves things about them. A ledger that is damaged or rewritten gets none, but an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal static class CreateProof
{
    public static PublicKey PublicKey(ArchiveSettings settings, Feedback feedback)
    {
        using var key = KeyFile.Open(settings, feedback);
        return key.Public;
    }

    public static async Task<Checkpoint> CheckpointAsync(Session session)
    {
        var (checkpoint, _) = await SignAsync(session);
        return checkpoint;
    }

    /// <param name="against">A checkpoint that has been published; null for a new one.</param>
    /// <exception cref="RefusalException">No record has that id, or it is newer than the checkpoint.</exception>
    public static async Task<Receipt> ReceiptAsync(Session session, string id, Checkpoint? against = null)
    {
        var entry = await ExperimentRecords.RequireRecordAsync(session, id);
        var (checkpoint, tree) = against is null
            ? await SignAsync(session)
            : (against, await session.Ledger.Tree.CatchUpAsync());
        RequireStartOf(tree, checkpoint);
        if (entry.Position > checkpoint.Entries)
            throw new RefusalException(
                "receipt.too_new",
                $"That record is entry {entry.Position}, and {checkpoint.Name} ends at {checkpoint.Entries}.",
                "Use a later checkpoint, or none."
            );

        var inclusion = tree.Inclusion(entry.Position - 1, checkpoint.Entries);
        return new Receipt(SealedEntry.Read(entry.ToBytes()), inclusion, checkpoint).Checked();
    }

    /// <summary>A new checkpoint, with the proof that the ledger has only grown since an earlier one.</summary>
    public static async Task<GrowthProof> GrowthAsync(Session session, Checkpoint earlier)
    {
        var (later, tree) = await SignAsync(session);
        RequireStartOf(tree, earlier);
        if (earlier.Key.Fingerprint != later.Key.Fingerprint)
            session.Feedback.Inform(
                "The earlier checkpoint was signed with another key, so this proof fails for whoever pins either. "
                    + "ARCHIVE_KEY names the key to sign with."
            );

        return new GrowthProof(earlier, tree.Consistency(earlier.Entries, later.Entries), later);
    }

    private static async Task<(Checkpoint Checkpoint, MerkleTree Tree)> SignAsync(Session session)
    {
        using var key = KeyFile.Open(session.Settings, session.Feedback);
        var last = await LastCheckpoint.ReadAsync(session);

        // The time is taken first, so that whatever the checkpoint lacks was committed after it.
        var time = session.Now;
        var tree = await session.Ledger.Tree.CatchUpAsync();
        if (last is not null)
            RequireStartOf(tree, last);

        // The tree is shared, and may grow meanwhile.
        var size = tree.Size;
        var checkpoint = Checkpoint.Sign(size, tree.Root(size), time, key);
        if (last?.Entries != size)
            await LastCheckpoint.KeepAsync(session, checkpoint);

        return (checkpoint, tree);
    }

    private static void RequireStartOf(MerkleTree tree, Checkpoint checkpoint)
    {
        if (!checkpoint.IsStartOf(tree))
            throw new InvalidDataException(
                $"The ledger does not begin with the {checkpoint.Entries} entries that {checkpoint.Name} vouches for."
            );
    }
}
