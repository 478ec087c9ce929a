using Archive.Core;

namespace Archive.Formats.Drafts;

/// <summary>Tells a stack of whole vintages from a log of changes. In doubt it is a log, which withdraws nothing.</summary>
internal static class Snapshots
{
    /// <summary>True when every vintage reaches as far as the one before and covers most of it, and some repeat a value that has not changed.</summary>
    /// <param name="series">For each series, its vintages in order of time.</param>
    public static bool AreShownBy(IReadOnlyList<List<ArraySegment<VintageCell>>> series)
    {
        var steps = series.SelectMany(vintages => vintages.Zip(vintages.Skip(1))).ToArray();
        return !series.Any(vintages => vintages.Any(facts => facts.Any(fact => Cell.Same(fact.Cell, Cell.Withdrawn))))
            && steps.All(step =>
                step.Second[^1].Period >= step.First[^1].Period && 2 * step.Second.Count > step.First.Count
            )
            && steps.Any(step =>
                step.First.Select(fact => (fact.Period, fact.Cell))
                    .Intersect(step.Second.Select(fact => (fact.Period, fact.Cell)))
                    .Any()
            );
    }
}
