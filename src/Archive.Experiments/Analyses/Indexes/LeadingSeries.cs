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
/// A candidate for leading series, made stationary as in the paper: logs, seasonal adjustment where needed, and a difference unless a unit root is
/// rejected.
/// </summary>
/// <param name="Values">On the rows of the coincident series' growth, with NaN before its start and after its end.</param>
/// <param name="PhillipsPerron">Like <paramref name="Stationarity"/>, of the series before any difference.</param>
internal sealed record LeadingSeries(
    SeriesId Series,
    double[] Values,
    string Treatment,
    UnitRootTest PhillipsPerron,
    UnitRootTest Stationarity
)
{
    public static LeadingSeries Read(AnalysisTask task, SeriesId series, CoincidentSeries coincident, bool isRate)
    {
        var calendar = coincident.Levels;
        var read = Aligned.Of([
            (
                series,
                FrequencyConversion
                    .Convert(Aligned.Within(task, series), calendar.Frequency)
                    .Between(calendar.Periods[0], calendar.Periods[^1])
            ),
        ]);
        var inLogs = !isRate && Percent.HasLogs(read.Column(0));
        var levels = inLogs ? Percent.Logs(read.Column(0)) : read.Column(0);
        var adjusted = SeasonalAdjustment.IfSeasonal(levels, calendar.PerYear);

        var lags = Autocorrelation.DefaultLags(adjusted.Length);
        var unitRoot = DickeyFuller.PhillipsPerron(adjusted, Deterministic.Constant, lags);
        var isDifferenced = unitRoot.P >= 0.05;
        var stationary = coincident.WithoutOutliers(isDifferenced ? Percent.Changes(adjusted) : adjusted);
        string?[] steps =
        [
            inLogs ? "log" : null,
            adjusted != levels ? "seasonal" : null,
            isDifferenced ? "difference" : null,
        ];
        return new(
            series,
            Observations.Of(read.Periods[0], stationary).At(calendar.Periods[1..]),
            string.Join(", ", steps.OfType<string>().DefaultIfEmpty("none")),
            unitRoot,
            Kpss.Test(adjusted, Deterministic.Constant, lags)
        );
    }

    /// <summary>The rows that all of them cover.</summary>
    public static Range CommonRows(IReadOnlyList<LeadingSeries> all, int rows)
    {
        var first = all.Select(one => Array.FindIndex(one.Values, double.IsFinite)).DefaultIfEmpty().Max();
        var end = all.Select(one => Array.FindLastIndex(one.Values, double.IsFinite) + 1).DefaultIfEmpty(rows).Min();
        return end > first
            ? first..end
            : throw new EstimationException(
                EstimationException.TooFewRows,
                "The leading series have no period in common."
            );
    }
}
