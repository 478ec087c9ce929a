using Archive.Core;

namespace Archive.Queries.Contracts;

internal sealed record VintagesRequest(string Series)
{
    public string? Dataset { get; init; }

    public Moment? AsOf { get; init; }
}
