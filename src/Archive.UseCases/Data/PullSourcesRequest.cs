using Archive.Core;
using NodaTime;

namespace Archive.UseCases.Data;

/// <summary>What to fetch. With a list of sources, these are the settings for the keys that it leaves out.</summary>
/// <param name="Source">One of <see cref="PullSources.Names"/>, or the path of a .toml file that lists some.</param>
/// <param name="Codes">In the source's own terms. <c>NAME=CODE</c> names the series.</param>
internal sealed record PullSourcesRequest(string Source, IReadOnlyList<string> Codes)
{
    /// <summary>Default: the source's name.</summary>
    public string? Dataset { get; init; }

    /// <summary>The time zone of the dataset, if that is new.</summary>
    public string? Zone { get; init; }

    /// <summary>Replaces the service's own address.</summary>
    public string? BaseUrl { get; init; }

    /// <summary>Fetches only what is dated from this day on, and withdraws nothing.</summary>
    public LocalDate? From { get; init; }

    /// <summary>Settles the frequency of series too short to show it.</summary>
    public Frequency? Frequency { get; init; }

    /// <summary>True once the user has seen the source's notice and chosen to go on.</summary>
    public bool AcceptsTerms { get; init; }

    /// <summary>For one request, from its start to its last byte.</summary>
    public int? TimeoutSeconds { get; init; }

    public int? Retries { get; init; }
}
