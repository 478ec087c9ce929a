using Archive.Core;

namespace Archive.Queries.Contracts;

internal sealed record GetRequest
{
    public static readonly IReadOnlyList<string> Layouts = ["long", "wide", "fred-md"];

    /// <summary>Names or patterns. With none, all of <see cref="Dataset"/>.</summary>
    public IReadOnlyList<string> Series { get; init; } = [];

    public string? Dataset { get; init; }

    public Moment? AsOf { get; init; }

    /// <summary>As <c>ReleaseChoice.Parse</c> reads it. Default: latest.</summary>
    public string? Release { get; init; }

    public TimePeriod? From { get; init; }

    public TimePeriod? To { get; init; }

    public Shape Shape { get; init; } = Shape.AsPublished;

    public bool Wide { get; init; }

    /// <summary><c>long</c>, <c>wide</c> or <c>fred-md</c>.</summary>
    public string? Layout { get; init; }
}
