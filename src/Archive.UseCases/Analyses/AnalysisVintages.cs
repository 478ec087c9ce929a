using Archive.Core;

namespace Archive.UseCases.Analyses;

/// <summary>Which vintages an analysis is asked about.</summary>
/// <param name="AsOf">The last moment that it may know of; null for all that is known.</param>
/// <param name="RealTime">Whether to go through every vintage up to then, and report how the results changed.</param>
/// <param name="Since">The first moment of that walk.</param>
internal sealed record AnalysisVintages(Moment? AsOf = null, bool RealTime = false, Moment? Since = null)
{
    /// <exception cref="RefusalException">It has a start and no walk.</exception>
    public AnalysisVintages Checked()
    {
        if (Since is not null && !RealTime)
            throw new RefusalException(
                "usage.invalid",
                "'--since' starts a walk through the vintages, and none was asked for.",
                "Add --real-time, or use --from for the first period."
            );

        return this;
    }
}
