using Archive.Core;

namespace Archive.Experiments.Forecasting;

/// <summary>
/// Tells a crash, which may not happen again, from a refusal that follows from the data. Release 1.0 recorded both, and
/// only the opening words of a record's reason say which it holds. So these words must never change.
/// </summary>
internal static class CrashReasons
{
    /// <summary>A fault in Archive itself.</summary>
    public const string InternalError = "Internal error";

    /// <summary>A user's program that could not start, failed, ran out of time or printed nonsense.</summary>
    public const string Program = "The program";

    /// <summary>The reason of a forecast or an analysis that crashed; null for any other.</summary>
    public static string? Of(LedgerEvent record)
    {
        var reason = record switch
        {
            ForecastRecorded forecast => forecast.Result.Failure,
            AnalysisRecorded analysis => analysis.Failure,
            _ => null,
        };
        return reason is not null && IsCrash(reason) ? reason : null;
    }

    private static bool IsCrash(string reason) =>
        reason.StartsWith($"{InternalError} (", StringComparison.Ordinal)
        || reason.StartsWith($"{Program} ", StringComparison.Ordinal)
        || reason.StartsWith($"{Program}'s ", StringComparison.Ordinal);
}
