using Archive.Core;
using NodaTime;

namespace Archive.Queries;

/// <summary>One period's number in a chosen release.</summary>
/// <param name="FirstSeen">When the period first had a number.</param>
/// <param name="IsBackHistory">
/// True where its earlier releases are unknown: the archive's first vintage already had it and a
/// later period, or a later vintage extended the series back to it.
/// </param>
internal readonly record struct Released(
    TimePeriod Period,
    double Value,
    Instant Published,
    Instant FirstSeen,
    bool IsBackHistory
)
{
    /// <summary>
    /// True for a month or longer period that first appeared, after the first vintage, together
    /// with a later one: a sign of vintages that the archive lacks.
    /// </summary>
    public bool FollowsGap { get; init; }
}
