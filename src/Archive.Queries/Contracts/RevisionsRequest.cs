using Archive.Core;

namespace Archive.Queries.Contracts;

internal sealed record RevisionsRequest
{
    /// <summary>Names or patterns. With none, all of <see cref="Dataset"/>.</summary>
    public IReadOnlyList<string> Series { get; init; } = [];

    public string? Dataset { get; init; }

    public Moment? AsOf { get; init; }

    /// <summary>The release that revisions are measured from. Default: first.</summary>
    public string? Release { get; init; }

    /// <summary>The release that they are measured to. Default: latest.</summary>
    public string? Final { get; init; }

    public TimePeriod? From { get; init; }

    public TimePeriod? To { get; init; }

    public Shape Shape { get; init; } = Shape.AsPublished;

    /// <summary>A value has settled once it stays this close to the final one. Default: 20.</summary>
    public int? WithinPercent { get; init; }

    /// <summary>For the Newey-West errors. Default: by the length of the sample.</summary>
    public int? Lags { get; init; }
}
