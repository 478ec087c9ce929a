using Archive.Core;
using Archive.Formats.Grids;

namespace Archive.Formats.Submissions;

/// <summary>One file of forecasts as it was understood. One that was passed over has no claims.</summary>
internal sealed record SubmittedFile(
    string Name,
    string Format,
    Digest Sha256,
    IReadOnlyList<Claim> Claims,
    Notes Notes
);
