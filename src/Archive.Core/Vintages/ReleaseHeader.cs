using NodaTime;

namespace Archive.Core;

/// <summary>A recorded release without its cells.</summary>
internal sealed class ReleaseHeader(int number, long position, Instant published, Basis basis, Coverage coverage)
{
    /// <summary>The position of a release that is decided on and not yet appended: above every real one.</summary>
    public const long Staged = Never - 1;

    private const long Never = long.MaxValue;

    private long _retractedAt = Never;

    public int Number => number;

    public long Position => position;

    public Instant Published => published;

    public Basis Basis => basis;

    public Coverage Coverage => coverage;

    /// <summary>The position of its retraction.</summary>
    public long? RetractedAt
    {
        get
        {
            var at = Volatile.Read(ref _retractedAt);
            return at == Never ? null : at;
        }
    }

    /// <summary>True when it was recorded, and not yet retracted, at that position.</summary>
    public bool StandsAt(long at) => position <= at && at < Volatile.Read(ref _retractedAt);

    public void Retract(long at) => Volatile.Write(ref _retractedAt, at);
}
