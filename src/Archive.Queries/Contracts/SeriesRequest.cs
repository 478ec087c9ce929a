using Archive.Core;

namespace Archive.Queries.Contracts;

internal sealed record SeriesRequest
{
    /// <summary>
    /// Words to find in the name, title or category, in any letter case; or a pattern with <c>*</c> and <c>?</c>.
    /// </summary>
    public string? Text { get; init; }

    public string? Dataset { get; init; }

    public Moment? AsOf { get; init; }
}
