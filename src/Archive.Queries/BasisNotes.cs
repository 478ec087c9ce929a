using Archive.Core;

namespace Archive.Queries;

/// <summary>The warning on results whose publication times were simulated.</summary>
internal static class BasisNotes
{
    public const string PseudoRealTime =
        "These are pseudo-real-time results: publication times were simulated from delays, "
        + "and the values may hold later revisions.";

    public static IEnumerable<Sentence> For(InformationSet known, params IEnumerable<SeriesId> series) =>
        series.Any(id => known.BasisOf(id) == Basis.Simulated) ? [PseudoRealTime] : [];
}
