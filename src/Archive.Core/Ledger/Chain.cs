using NodaTime;

namespace Archive.Core;

/// <summary>An entry with the bytes that are stored and their hash.</summary>
internal sealed record SealedEntry(Entry Entry, byte[] Bytes, Digest Hash)
{
    public ChainHead AsHead => new(Entry.Position, Hash, Entry.RecordedAt);

    public static SealedEntry Read(byte[] bytes) => new(Entry.Read(bytes), bytes, Entry.HashOf(bytes));
}

/// <summary>What the next entry must follow.</summary>
internal sealed record ChainHead(long Position, Digest Hash, Instant RecordedAt)
{
    public static ChainHead Start { get; } = new(0, default, Instant.MinValue);

    /// <summary>The next entry. If the clock has been set back, it takes the time of the one before.</summary>
    public SealedEntry Seal(LedgerEvent happened, Instant now, string actor)
    {
        var entry = new Entry(Position + 1, Instant.Max(now.Truncated(), RecordedAt), Hash, actor, happened);
        var bytes = entry.ToBytes();
        return new(entry, bytes, Entry.HashOf(bytes));
    }
}
