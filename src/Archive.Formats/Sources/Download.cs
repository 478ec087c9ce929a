using Archive.Core;

namespace Archive.Formats.Sources;

/// <summary>A whole document from a source.</summary>
/// <param name="Url">Where it came from, without any key.</param>
/// <param name="FileName">What a reader sees as its name.</param>
internal sealed record Download(string Url, string FileName, byte[] Bytes)
{
    /// <summary>The name of its one series.</summary>
    public string? Series { get; init; }

    /// <summary>True where it covers only some periods, so that it says nothing of the rest.</summary>
    public bool IsPartial { get; init; }

    public Frequency? Frequency { get; init; }

    public Metadata Metadata { get; init; } = Metadata.None;
}
