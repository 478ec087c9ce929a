using Archive.Core;
using NodaTime;

namespace Archive.Formats.Sources;

/// <summary>What to fetch from one web source.</summary>
/// <param name="Codes">
/// In the source's own terms. <c>NAME=CODE</c> names the series of a code that stands for one.
/// </param>
internal sealed record PullRequest(string Source, IReadOnlyList<string> Codes)
{
    /// <summary>Default: the source's name.</summary>
    public string? Dataset { get; init; }

    /// <summary>Replaces the service's own address.</summary>
    public string? BaseUrl { get; init; }

    /// <summary>Fetches only what is dated from this day on, and withdraws nothing.</summary>
    public LocalDate? From { get; init; }

    /// <summary>Settles the frequency of series too short to show it.</summary>
    public Frequency? Frequency { get; init; }

    public string? Key { get; init; }

    /// <summary>True once the user has seen the source's notice and chosen to go on.</summary>
    public bool AcceptsTerms { get; init; }

    /// <summary>For one request, from its start to its last byte.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(2);

    public int Retries { get; init; } = 3;

    /// <summary>The wait before the first retry; each further one is twice as long.</summary>
    public TimeSpan Backoff { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Unlike a record's own text, this leaves out the key.</summary>
    public override string ToString() => string.Join(' ', [Source, .. Codes]);
}
