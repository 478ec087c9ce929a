using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Analyses.Support;

/// <summary>Turns an estimator's failure, which knows only columns, into a refusal that names the series.</summary>
internal static class EstimationFailures
{
    private const int MaxNamed = 5;

    /// <param name="byColumn">Whether a column at fault is one of these series, in this order.</param>
    public static T WithSeriesNames<T>(IReadOnlyList<SeriesId> series, Func<T> estimate, bool byColumn = true)
    {
        try
        {
            return estimate();
        }
        catch (EstimationException failure)
        {
            var culprit = byColumn ? Culprit(series, failure.Column) : ListNames(series);
            throw new RefusalException(failure.Code, $"{culprit}: {failure.Message}", MendFor(failure.Code));
        }
    }

    /// <summary>The result, or else why there is none: for a part that a report can do without.</summary>
    public static (T? Value, string? Cause) Try<T>(Func<T> estimate)
        where T : class
    {
        try
        {
            return (estimate(), null);
        }
        catch (RefusalException refused)
        {
            return (null, refused.Refusal.Cause);
        }
        catch (EstimationException failure)
        {
            return (null, failure.Message);
        }
    }

    /// <summary>The first few series by name, and a count of the rest.</summary>
    public static string ListNames(IReadOnlyList<SeriesId> series)
    {
        var named = string.Join(", ", series.Take(MaxNamed));
        return series.Count > MaxNamed ? $"{named} and {series.Count - MaxNamed} more" : named;
    }

    private static string Culprit(IReadOnlyList<SeriesId> series, int? column) =>
        column < series.Count ? series[column.Value].ToString() : ListNames(series);

    private static string MendFor(string code) =>
        code switch
        {
            EstimationException.TooFewRows => "Use a longer span or a later vintage, or fewer series or lags.",
            EstimationException.ConstantColumn => "Leave it out, or use a span over which it moves.",
            EstimationException.Collinear => "Leave it out, or use fewer lags or terms.",
            _ => "Try a longer span or a simpler model.",
        };
}
