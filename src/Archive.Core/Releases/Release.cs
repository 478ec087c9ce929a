namespace Archive.Core;

/// <summary>What one publisher said at one moment, before it is recorded.</summary>
/// <param name="Published">
/// Null means now, as observed; such a release is recorded only where it changes something.
/// </param>
internal sealed record Release(
    string Dataset,
    Publication? Published,
    Coverage Coverage,
    IReadOnlyList<SeriesStatement> Series,
    SourceFile Source
)
{
    /// <summary>
    /// True where a delay gave it its time. It then holds one period of each series, which no other delay may have
    /// released.
    /// </summary>
    public bool IsFromDelay { get; init; }
}

internal readonly record struct Publication(Moment When, Basis Basis);

/// <summary>What a release implies about the cells that it leaves out. The numbers are stored.</summary>
internal enum Coverage
{
    /// <summary>Nothing: it only adds, revises and withdraws what it lists.</summary>
    Partial = 0,

    /// <summary>It states each named series in full, so a period left out is withdrawn.</summary>
    NamedSeries = 1,

    /// <summary>As <see cref="NamedSeries"/>, and a series left out is withdrawn too.</summary>
    WholeDataset = 2,
}

/// <summary>One series within a release. Metadata alone is a partial release whose observations are empty.</summary>
/// <param name="Observations">Only a partial release may hold withdrawn cells.</param>
internal sealed record SeriesStatement(string Name, Observations Observations, Metadata Metadata)
{
    public SeriesStatement(string name, Observations observations)
        : this(name, observations, Metadata.None) { }
}

/// <summary>Where a release came from.</summary>
/// <param name="Name">A file's name or a URL, with no key or password in it.</param>
/// <param name="Bytes">The source itself, where it is to be kept. Releases that share a source store it once.</param>
internal sealed record SourceFile(string Name, Digest Sha256, byte[]? Bytes = null);
