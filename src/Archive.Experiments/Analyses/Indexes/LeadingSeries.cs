using Archive.Core;
using Archive.Econometrics.Adjustment;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.UnitRoots;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Queries.Transformations;

namespace Archive.Experiments.Analyses.Indexes;

/// <summary>
/// A candidate for leading series, made stationary as in the paper: logs, seasonal adjustment where needed, and a
/// difference unless a unit root is rejected.
/// </summary>
/// <param name="Values">
/// On the rows of the coincident series' growth, with NaN before its start and after its end.
/// </param>
/// <param name="PhillipsPerron">Like <paramref name="Stationarity"/>, of the series before any difference.</param>
internal sealed record LeadingSeries(
    SeriesId Series,
    double[] Values,
    string Treatment,
    UnitRootTest PhillipsPerron,
    UnitRootTest Stationarity
)
{
    private const double UnitRootLevel = 0.05;

    public static LeadingSeries Read(AnalysisTask task, SeriesId series, CoincidentSeries coincident, bool isRate)
    {
        var calendar = coincident.Levels;
        var converted = FrequencyConversion.Convert(AlignedSeries.ReadWithinSpan(task, series), calendar.Frequency);
        var read = AlignedSeries.Of([(series, converted.Between(calendar.Periods[0], calendar.Periods[^1]))]);

        var published = read.Column(0);
        var inLogs = !isRate && PercentLogs.HasLogs(published);
        var levels = inLogs ? PercentLogs.Logs(published) : published;
        var adjusted = SeasonalAdjustment.IfSeasonal(levels, calendar.PerYear);

        var lags = Autocorrelation.DefaultLags(adjusted.Length);
        var phillipsPerron = DickeyFuller.PhillipsPerron(adjusted, Deterministic.Constant, lags);
        var isDifferenced = phillipsPerron.P >= UnitRootLevel;
        var stationary = coincident.WithoutOutliers(isDifferenced ? PercentLogs.Changes(adjusted) : adjusted);

        var values = Observations.Of(read.Periods[0], stationary).At(calendar.Periods[1..]);
        var treatment = DescribeTreatment(inLogs, isAdjusted: adjusted != levels, isDifferenced);
        var kpss = Kpss.Test(adjusted, Deterministic.Constant, lags);
        return new(series, values, treatment, phillipsPerron, kpss);
    }

    /// <summary>The rows that all of them cover.</summary>
    public static Range CommonRows(IReadOnlyList<LeadingSeries> all, int rows)
    {
        var first = all.Select(one => Array.FindIndex(one.Values, double.IsFinite)).DefaultIfEmpty().Max();
        var end = all.Select(one => Array.FindLastIndex(one.Values, double.IsFinite) + 1).DefaultIfEmpty(rows).Min();
        if (end <= first)
            throw new EstimationException(
                EstimationException.TooFewRows,
                "The leading series have no period in common."
            );

        return first..end;
    }

    private static string DescribeTreatment(bool inLogs, bool isAdjusted, bool isDifferenced)
    {
        var steps = new List<string>();
        if (inLogs)
            steps.Add("log");
        if (isAdjusted)
            steps.Add("seasonal");
        if (isDifferenced)
            steps.Add("difference");

        return steps.Count == 0 ? "none" : string.Join(", ", steps);
    }
}
