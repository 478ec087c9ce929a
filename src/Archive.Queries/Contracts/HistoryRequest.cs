using Archive.Core;

namespace Archive.Queries.Contracts;

/// <param name="Period">The period itself, or a shorter one within it, such as FRED's first day of a quarter.</param>
internal sealed record HistoryRequest(string Series, TimePeriod Period)
{
    public string? Dataset { get; init; }

    public Moment? AsOf { get; init; }

    public Shape Shape { get; init; } = Shape.AsPublished;
}
