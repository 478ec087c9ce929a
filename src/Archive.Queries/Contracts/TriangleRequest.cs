using Archive.Core;

namespace Archive.Queries.Contracts;

internal sealed record TriangleRequest(string Series)
{
    public static readonly IReadOnlyList<string> Layouts = ["wide", "long", "alfred", "alfred-long"];

    public string? Dataset { get; init; }

    /// <summary>Leaves out the vintages published before it; see <see cref="ParseSince"/>.</summary>
    public Moment? Since { get; init; }

    public Moment? AsOf { get; init; }

    public TimePeriod? From { get; init; }

    public TimePeriod? To { get; init; }

    public Shape Shape { get; init; } = Shape.AsPublished;

    /// <summary>One of <see cref="Layouts"/>.</summary>
    public string? Layout { get; init; }

    /// <summary>Reads the start of a span of time: a day, month or year means its first moment, not its last.</summary>
    public static Moment ParseSince(string text) =>
        TimePeriod.TryParse(text, out var period) ? Moment.Local(period.FirstDay.AtMidnight()) : Moment.Parse(text);
}
