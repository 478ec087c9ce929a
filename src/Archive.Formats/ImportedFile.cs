using Archive.Core;

namespace Archive.Formats;

/// <summary>
/// One file as it was understood. A file that was passed over has no releases, and a note that says why.
/// </summary>
/// <param name="Releases">In order of publication, and built as they are enumerated.</param>
/// <param name="Notes">What was understood, assumed or passed over.</param>
internal sealed record ImportedFile(
    string Name,
    string Format,
    IEnumerable<Release> Releases,
    IReadOnlyList<string> Notes
)
{
    /// <summary>The format of a file that was passed over.</summary>
    public const string NoFormat = "none";
}
