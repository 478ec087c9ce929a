using Archive.Core;

namespace Archive.Formats.Drafts;

/// <summary>
/// Tells a stack of whole vintages from a log of changes. In doubt it is a log, which withdraws nothing.
/// </summary>
internal static class SnapshotDetector
{
    /// <summary>
    /// True when every vintage reaches as far as the one before and covers most of it, and some repeat a value that has
    /// not changed.
    /// </summary>
    /// <param name="series">For each series, its vintages in order of time.</param>
    public static bool AreSnapshots(IReadOnlyList<List<ArraySegment<VintageCell>>> series)
    {
        if (series.Any(vintages => vintages.Any(HasWithdrawal)))
            return false;

        var steps = series.SelectMany(vintages => vintages.Zip(vintages.Skip(1))).ToArray();
        return steps.All(step => Covers(step.First, step.Second))
            && steps.Any(step => RepeatsAValue(step.First, step.Second));
    }

    private static bool HasWithdrawal(ArraySegment<VintageCell> vintage) =>
        vintage.Any(cell => Cell.HasSameBits(cell.Value, Cell.Withdrawn));

    private static bool Covers(ArraySegment<VintageCell> earlier, ArraySegment<VintageCell> later) =>
        later[^1].Period >= earlier[^1].Period && 2 * later.Count > earlier.Count;

    private static bool RepeatsAValue(ArraySegment<VintageCell> earlier, ArraySegment<VintageCell> later)
    {
        var before = earlier.Select(cell => (cell.Period, cell.Value));
        var after = later.Select(cell => (cell.Period, cell.Value));
        return before.Intersect(after).Any();
    }
}
