using Archive.Core;

namespace Archive.Formats.Drafts;

/// <summary>One release of a <see cref="Draft"/>.</summary>
/// <param name="Published">Null when the file's content does not say.</param>
internal readonly record struct DraftRelease(
    Publication? Published,
    Coverage Coverage,
    List<DraftStatement> Statements
);
