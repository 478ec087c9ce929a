using Archive.Core;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Inference;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Scoring;

/// <summary>Tests of each model's accuracy, efficiency and sense of direction.</summary>
internal static class TestsTable
{
    private static readonly string[] Columns =
    [
        "periods",
        "mae_ratio",
        "dm",
        "dm_p",
        "cw",
        "cw_p",
        "mz_intercept",
        "mz_slope",
        "mz_p",
        "direction",
        "pt_p",
        "mcs_p",
    ];

    public static Table Of(IReadOnlyList<ScoredSample> samples, OutcomeCache outcomes)
    {
        var confidenceSet = ConfidenceSetPValues(samples);
        return ScoreTables.BySample("tests", "Tests", samples, Columns, sample =>
            Cells(sample, outcomes.For(sample.Quantity), confidenceSet.GetValueOrDefault(sample, double.NaN))
        );
    }

    private static object?[] Cells(ScoredSample sample, Outcomes outcomes, double confidenceSetP)
    {
        var dieboldMariano = sample.DieboldMariano();
        var clarkWest = sample.ClarkWest();

        var last = sample.LastOfEachPeriod();
        var actual = Array.ConvertAll(last, scored => scored.Actual);
        var predicted = Array.ConvertAll(last, scored => scored.Predicted);
        var mincerZarnowitz = MincerZarnowitz.Test(actual, predicted, sample.Steps);

        var calls = CallsOfRise(sample.Cases, outcomes);
        var hitRate = (double)calls.Count(call => call.Happened == call.Called) / calls.Length;
        var pesaranTimmermann = PesaranTimmermann.Test(CallsOfRise(last, outcomes));

        return
        [
            last.Length,
            sample.MaeRatio,
            dieboldMariano?.Statistic ?? double.NaN,
            dieboldMariano?.P ?? double.NaN,
            clarkWest?.Statistic ?? double.NaN,
            clarkWest?.P ?? double.NaN,
            mincerZarnowitz?.Intercept ?? double.NaN,
            mincerZarnowitz?.Slope ?? double.NaN,
            mincerZarnowitz?.Wald.P ?? double.NaN,
            hitRate,
            pesaranTimmermann?.P ?? double.NaN,
            confidenceSetP,
        ];
    }

    /// <summary>
    /// Whether the outcome, and the forecast, lay above the last value known at the origin. None for a model that never
    /// foresees a change.
    /// </summary>
    private static (bool Happened, bool Called)[] CallsOfRise(IEnumerable<ScoredForecast> cases, Outcomes outcomes)
    {
        var calls = new List<(bool Happened, bool Called)>();
        var foreseesChange = false;
        foreach (var scored in cases)
        {
            var lastKnown = outcomes.LastKnown(scored.Period, scored.Forecast.Origin);
            if (double.IsNaN(lastKnown))
                continue;

            foreseesChange |= scored.Predicted != lastKnown;
            calls.Add((Happened: scored.Actual > lastKnown, Called: scored.Predicted > lastKnown));
        }

        return foreseesChange ? [.. calls] : [];
    }

    private static Dictionary<ScoredSample, double> ConfidenceSetPValues(IReadOnlyList<ScoredSample> samples)
    {
        var bySample = new Dictionary<ScoredSample, double>(ReferenceEqualityComparer.Instance);
        foreach (var rivals in samples.Where(sample => sample.IsCommon).GroupBy(sample => sample.ComparisonKey))
        {
            var losses = rivals.Select(sample => sample.MeansByPeriod(scored => scored.SquaredError)).ToArray();
            if (losses.Length < 2 || losses[0].Length < ModelConfidenceSet.MinOutcomes)
                continue;

            var pValues = ModelConfidenceSet.PValues(losses, rivals.First().Steps, new Rng(0));
            foreach (var (sample, p) in rivals.Zip(pValues))
                bySample[sample] = p;
        }

        return bySample;
    }
}
