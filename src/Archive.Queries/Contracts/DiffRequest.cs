using Archive.Core;

namespace Archive.Queries.Contracts;

internal sealed record DiffRequest(Moment Before, Moment After)
{
    /// <summary>Names or patterns. With none, all of <see cref="Dataset"/>, or the whole archive.</summary>
    public IReadOnlyList<string> Series { get; init; } = [];

    public string? Dataset { get; init; }

    public TimePeriod? From { get; init; }

    public TimePeriod? To { get; init; }

    public Shape Shape { get; init; } = Shape.AsPublished;
}
