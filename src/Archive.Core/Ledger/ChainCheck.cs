namespace Archive.Core;

/// <summary>What is wrong with the entry at a position.</summary>
internal sealed record LedgerFault(long Position, string Problem)
{
    public override string ToString() => $"Entry {Position}: {Problem}";
}

/// <summary>
/// Follows a whole ledger from its first entry, and stops at the first that does not continue the chain.
/// </summary>
internal sealed class ChainCheck
{
    private bool _followsGap;

    public ChainHead Head { get; private set; } = ChainHead.Start;

    public LedgerFault? Fault { get; private set; }

    /// <summary>
    /// The entry that the bytes hold; null, with <see cref="Fault"/> set, when they do not come next.
    /// </summary>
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

        Fault ??= FaultOf(next.Entry, storedAt);
        if (Fault is not null)
            return null;

        Head = next.AsHead;
        _followsGap = false;
        return next;
    }

    /// <summary>
    /// Passes over entries that an export leaves out. Its Merkle tree must then vouch for the next one's place.
    /// </summary>
    public void Skip(long count)
    {
        Head = Head with { Position = Head.Position + count };
        _followsGap = true;
    }

    private LedgerFault? FaultOf(Entry next, long storedAt)
    {
        var expected = Head.Position + 1;
        if (storedAt != expected)
            return new(expected, "It is gone.");

        if (next.Position != expected)
            return new(expected, $"Entry {next.Position} stands in its place.");

        if (next.Previous != Head.Hash && !_followsGap)
        {
            var problem = $"Its hash is not the one that entry {expected} names: one of the two has been changed.";
            return new(Math.Max(1, Head.Position), problem);
        }

        if (next.RecordedAt < Head.RecordedAt)
            return new(expected, "It claims an earlier time than the entry before.");

        return null;
    }
}
