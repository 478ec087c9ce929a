using Archive.Core;
using Archive.Experiments;
using Archive.UseCases.Sessions;

namespace Archive.UseCases.Analyses;

/// <summary>Which vintages an analysis is asked about.</summary>
/// <param name="AsOf">The last moment that it may know of; null for all that is known.</param>
/// <param name="RealTime">Whether to go through every vintage up to then, and report how the results changed.</param>
/// <param name="Since">The first moment of that walk.</param>
/// <param name="At">The ledger position to pin.</param>
internal sealed record AnalysisVintages(
    Moment? AsOf = null,
    bool RealTime = false,
    Moment? Since = null,
    long? At = null
)
{
    public AnalysisVintages Checked() =>
        Since is null || RealTime
            ? this
            : throw new RefusalException(
                "usage.invalid",
                "'--since' starts a walk through the vintages, and none was asked for.",
                "Add --real-time, or use --from for the first period."
            );
}

/// <summary>Runs analyses on the archive's data, and records nothing.</summary>
internal static class RunAnalysis
{
    public static async Task<Report> RunAsync(Session session, Analyser analyser, AnalysisVintages vantage)
    {
        var data = await session.DataAsync(analyser.NamesToLoad, analyser.Dataset, vantage.At);
        if (!vantage.RealTime)
            return analyser.At(data, vantage.AsOf, session.Settings.Threads);
        Report? report = null;
        await session.Feedback.TrackAsync("Analysing vintages", progress =>
            Task.Run(() =>
                report = analyser.Across(data, vantage.Since, vantage.AsOf, session.Settings.Threads, progress)
            )
        );
        return report!;
    }

    /// <summary>The preparation steps that a command line or a request may ask for, in the order in which they apply.</summary>
    public static IEnumerable<IReadOnlyDictionary<string, string>> Steps(
        bool fill,
        string? deflator,
        Frequency? frequency,
        bool adjust,
        string? transform
    ) =>
        new (string Kind, string Key, string? Value)[]
        {
            ("fill", "longest", fill ? "3" : null),
            ("deflate", "by", deflator),
            ("frequency", "to", frequency?.Name()),
            ("seasonal", "multiplicative", adjust ? "true" : null),
            ("transform", "code", transform),
        }
            .Where(step => step.Value is not null)
            .Select(step => new Dictionary<string, string> { ["kind"] = step.Kind, [step.Key] = step.Value! });
}
