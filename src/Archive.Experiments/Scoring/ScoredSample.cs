using Archive.Core;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Inference;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Scoring;

/// <summary>The forecasts on which one model is scored, by period and origin.</summary>
internal sealed record ScoredSample(string Model, Quantity Quantity, int Horizon, IReadOnlyList<ScoredForecast> Cases)
{
    /// <summary>True when these are the comparisons that all models share.</summary>
    public bool IsCommon { get; init; }

    /// <summary>True for a model whose point forecasts are another's.</summary>
    public bool IsCopy { get; init; }

    public DropCounts Dropped { get; init; }

    /// <summary>What the samples that compete with each other share.</summary>
    public (Quantity Quantity, int Horizon) ComparisonKey => (Quantity, Horizon);

    /// <summary>Its errors may be correlated up to lag <c>Steps - 1</c>.</summary>
    public int Steps => Math.Max(1, Horizon + 1);

    public double Rmse => Math.Sqrt(Mean(scored => scored.SquaredError));

    public double Mae => Mean(scored => Math.Abs(scored.Error));

    /// <summary>The mean of forecast less outcome.</summary>
    public double Bias => Mean(scored => -scored.Error);

    public double RmseRatio => Ratio(Rmse, Math.Sqrt(Mean(scored => scored.SquaredBenchmarkError)));

    public double MaeRatio => Ratio(Mae, Mean(scored => Math.Abs(scored.BenchmarkError)));

    /// <summary>True when it has a benchmark other than itself.</summary>
    private bool HasRival =>
        Cases.Count > 0 && Cases[0].Benchmark is { } benchmark && !ReferenceEquals(benchmark, Cases[0].Forecast);

    /// <summary>
    /// Cuts each sample to the cases that pass; those on common origins, to the cases in which all pass.
    /// </summary>
    public static ScoredSample[] Narrow(IEnumerable<ScoredSample> samples, Func<ScoredForecast, bool> passes)
    {
        var passing = samples.Where(sample => sample.Cases.Any(passes)).ToArray();
        var rivals = passing.Where(sample => sample.IsCommon).ToLookup(sample => sample.ComparisonKey);
        return Array.ConvertAll(passing, sample => sample with { Cases = [.. CasesKept(sample)] });

        IEnumerable<ScoredForecast> CasesKept(ScoredSample sample)
        {
            if (!sample.IsCommon)
                return sample.Cases.Where(passes);

            var ownRivals = rivals[sample.ComparisonKey];
            return sample.Cases.Where((_, row) => ownRivals.All(rival => passes(rival.Cases[row])));
        }
    }

    public AccuracyTestResult? DieboldMariano()
    {
        if (!HasRival)
            return null;

        var gains = MeansByPeriod(scored => scored.SquaredBenchmarkError - scored.SquaredError);
        return MeanTests.DieboldMariano(gains, Steps);
    }

    public AccuracyTestResult? ClarkWest()
    {
        if (!HasRival)
            return null;

        var gains = MeansByPeriod(scored =>
            MeanTests.ClarkWestGain(scored.Actual, scored.Benchmark!.Result.Value, scored.Predicted)
        );
        return MeanTests.ClarkWest(gains, Steps);
    }

    public ScoredForecast[] LastOfEachPeriod() =>
        [.. Cases.GroupBy(scored => scored.Period).Select(period => period.Last())];

    /// <summary>The benchmark's forecasts of the same cases, each of which must have one.</summary>
    public ScoredSample OfBenchmark() =>
        this with
        {
            Cases = [.. Cases.Select(scored => scored with { Forecast = scored.Benchmark! })],
        };

    /// <summary>The same forecasts against other benchmarks, less those that have none.</summary>
    public ScoredSample Against(Func<ScoredForecast, ForecastRecorded?> benchmarkOf)
    {
        var paired = Cases.Select(scored => scored with { Benchmark = benchmarkOf(scored) });
        return this with { Cases = [.. paired.Where(scored => scored.Benchmark is not null)] };
    }

    /// <summary>NaN where there is no case.</summary>
    public double Mean(Func<ScoredForecast, double> measure) => Vectors.Mean([.. Cases.Select(measure)]);

    /// <summary>Forecasts of one period share its surprise, so a test must count them as one observation.</summary>
    public double[] MeansByPeriod(Func<ScoredForecast, double> measure) =>
        [.. Cases.GroupBy(scored => scored.Period).Select(period => Vectors.Mean([.. period.Select(measure)]))];

    private static double Ratio(double loss, double benchmarkLoss)
    {
        if (loss == benchmarkLoss)
            return 1;

        return benchmarkLoss > 0 ? loss / benchmarkLoss : double.NaN;
    }
}
