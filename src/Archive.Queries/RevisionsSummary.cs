using Archive.Econometrics.Inference;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Queries;

/// <summary>The statistics of one series' revisions. One that the sample cannot support is left empty.</summary>
internal static class RevisionsSummary
{
    public static readonly IReadOnlyList<string> Columns =
    [
        "mean",
        "mean_p",
        "mean_abs",
        "sd",
        "min",
        "max",
        "share_revised",
        "sign_changes",
        "days_to_settle",
        "days_to_final",
        "news_slope",
        "news_p",
        "noise_slope",
        "noise_p",
    ];

    /// <summary>A cell for each of <see cref="Columns"/>.</summary>
    public static object?[] Cells(Revision[] revisions, int? lagsAsked)
    {
        if (revisions.Length == 0)
            return new object?[Columns.Count];

        var sizes = Array.ConvertAll(revisions, revision => revision.Size);
        var initial = Array.ConvertAll(revisions, revision => revision.Initial.Value);
        var final = Array.ConvertAll(revisions, revision => revision.Final.Value);
        var lags = Math.Min(sizes.Length, lagsAsked ?? Autocorrelation.DefaultLags(sizes.Length));

        // Revisions are news if the early figure forecasts the final one efficiently, and noise if the reverse holds.
        var news = MincerZarnowitz.Test(actual: final, forecasts: initial, steps: lags + 1);
        var noise = MincerZarnowitz.Test(actual: initial, forecasts: final, steps: lags + 1);
        return
        [
            Vectors.Mean(sizes),
            MeanTests.StudentT(sizes, lags)?.P ?? double.NaN,
            sizes.Average(Math.Abs),
            SampleStatistics.StandardDeviation(sizes),
            SampleStatistics.Min(sizes),
            SampleStatistics.Max(sizes),
            (double)sizes.Count(size => size != 0) / sizes.Length,
            revisions.Count(revision => revision.ChangesSign),
            SampleStatistics.Median(revisions.Select(revision => revision.DaysToSettle)),
            SampleStatistics.Median(revisions.Select(revision => revision.DaysToFinal)),
            news is null ? double.NaN : news.Slope - 1,
            news?.Wald.P ?? double.NaN,
            noise is null ? double.NaN : 1 - noise.Slope,
            noise?.Wald.P ?? double.NaN,
        ];
    }
}
