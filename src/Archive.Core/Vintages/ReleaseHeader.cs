using NodaTime;

namespace Archive.Core;

/// <summary>A recorded release without its cells.</summary>
internal sealed class ReleaseHeader(int number, long position, Instant published, Basis basis, Coverage coverage)
{
    private long _retractedAt = long.MaxValue;

    public int Number => number;

    public long Position => position;

    public Instant Published => published;

    public Basis Basis => basis;

    public Coverage Coverage => coverage;

    /// <summary>The position of its retraction.</summary>
    public long? RetractedAt => Volatile.Read(ref _retractedAt) is var at and not long.MaxValue ? at : null;

    /// <summary>True when it was recorded, and not yet retracted, at that position.</summary>
    public bool StandsAt(long at) => position <= at && at < Volatile.Read(ref _retractedAt);

    public void Retract(long at) => Volatile.Write(ref _retractedAt, at);
}
