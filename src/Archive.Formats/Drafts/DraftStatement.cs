using Archive.Core;

namespace Archive.Formats.Drafts;

/// <summary>
/// One series in one release. Its cells are laid out by the calendar only when the release is asked for.
/// </summary>
/// <param name="Frequency">Null when it has no cells.</param>
internal sealed record DraftStatement(string Name, Frequency? Frequency, Func<Observations> Cells, Metadata Metadata);
