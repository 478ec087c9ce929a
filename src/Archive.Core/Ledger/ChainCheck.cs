namespace Archive.Core;

/// <summary>What is wrong with the entry at a position.</summary>
internal sealed record LedgerFault(long Position, string Problem)
{
    public override string ToString() => $"Entry {Position}: {Problem}";
}

/// <summary>Follows a whole ledger from its first entry, and stops at the first that does not continue the chain.</summary>
internal sealed class ChainCheck
{
    private bool _followsGap;

    public ChainHead Head { get; private set; } = ChainHead.Start;

    public LedgerFault? Fault { get; private set; }

    /// <summary>The entry that the bytes hold; null, with <see cref="Fault"/> set, when they do not come next.</summary>
    public SealedEntry? Next(long storedAt, byte[] bytes)
    {
        var expected = Head.Position + 1;
        SealedEntry next;
        try
        {
            next = SealedEntry.Read(bytes);
        }
        catch (InvalidDataException damage)
        {
            Fault ??= new(expected, $"It cannot be read. {damage.Message}");
            return null;
        }
        Fault ??=
            storedAt != expected ? new(expected, "It is gone.")
            : next.Entry.Position != expected ? new(expected, $"Entry {next.Entry.Position} stands in its place.")
            : next.Entry.Previous != Head.Hash && !_followsGap
                ? new(
                    Math.Max(1, Head.Position),
                    $"Its hash is not the one that entry {expected} names: one of the two has been changed."
                )
            : next.Entry.RecordedAt < Head.RecordedAt
                ? new(expected, "It claims an earlier time than the entry before.")
            : null;
        if (Fault is not null)
            return null;
        Head = next.AsHead;
        _followsGap = false;
        return next;
    }

    /// <summary>Passes over entries that an export leaves out. Its Merkle tree must then vouch for the next one's place.</summary>
    public void Skip(long count) => (Head, _followsGap) = (Head with { Position = Head.Position + count }, true);
}
