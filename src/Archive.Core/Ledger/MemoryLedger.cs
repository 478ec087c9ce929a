using NodaTime;

namespace Archive.Core;

/// <summary>
/// The data of a ledger with no database behind it: for checking an exported file, and for data that are never stored.
/// </summary>
internal sealed class MemoryLedger
{
    private readonly Dictionary<string, DatasetLog> _datasets = new(StringComparer.Ordinal);

    public long Position { get; private set; }

    public InformationSet Everything => new(_datasets.Values, Position);

    /// <summary>Takes in an entry. Positions rise, and may skip.</summary>
    public void Apply(long position, LedgerEvent happened)
    {
        DatasetLog.Apply(_datasets, position, happened);
        Position = position;
    }

    /// <summary>Decides on a release and takes it in at the next position. Null when it was already there.</summary>
    /// <param name="now">
    /// Defaults to the end of time, which suits any release that has its own publication time.
    /// </param>
    /// <exception cref="RefusalException">The release cannot join its dataset.</exception>
    public ReleaseRecorded? Record(Release release, Instant? now = null, string zone = "UTC")
    {
        var dataset = _datasets.GetValueOrDefault(release.Dataset)
            ?? new DatasetLog(release.Dataset, Instants.Zone(zone));
        var decision = ReleaseDecider.Decide(dataset, release, now ?? Instant.MaxValue);
        if (decision.Refusal is { } refusal)
            throw new RefusalException(refusal);

        if (decision.Event is { } recorded)
            Apply(Position + 1, recorded);
        return decision.Event;
    }
}
