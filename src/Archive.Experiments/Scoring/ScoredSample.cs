using Archive.Core;
using Archive.Econometrics.ForecastTests;
using Archive.Econometrics.Numerics;
using Archive.Queries;

namespace Archive.Experiments.Scoring;

/// <summary>A forecast with its outcome, and the benchmark's forecast that it is compared with, if there is one.</summary>
internal sealed record Scored(ForecastRecorded Forecast, ForecastRecorded? Benchmark, Released Outcome)
{
    public double Error => Outcome.Value - Forecast.Result.Value;

    /// <summary>NaN where there is no benchmark.</summary>
    public double BenchmarkError => Outcome.Value - (Benchmark?.Result.Value ?? double.NaN);
}

/// <summary>The forecasts on which one model is scored, by period and origin.</summary>
internal sealed record ScoredSample(string Model, Quantity Quantity, int Horizon, IReadOnlyList<Scored> Cases)
{
    /// <summary>True when these are the comparisons that all models share.</summary>
    public bool IsCommon { get; init; }

    /// <summary>True for a model whose point forecasts are another's.</summary>
    public bool IsCopy { get; init; }

    public Dropped Dropped { get; init; }

    /// <summary>What the samples that compete with each other share.</summary>
    public (Quantity, int) Heat => (Quantity, Horizon);

    public int Steps => Math.Max(1, Horizon + 1);

    public double Rmse => Math.Sqrt(Mean(one => one.Error * one.Error));

    public double Mae => Mean(one => Math.Abs(one.Error));

    public double RmseRatio => Ratio(Rmse, Math.Sqrt(Mean(one => one.BenchmarkError * one.BenchmarkError)));

    public double MaeRatio => Ratio(Mae, Mean(one => Math.Abs(one.BenchmarkError)));

    /// <summary>True when it has a benchmark other than itself.</summary>
    public bool HasRival =>
        Cases.Count > 0 && Cases[0].Benchmark is { } benchmark && !ReferenceEquals(benchmark, Cases[0].Forecast);

    public AccuracyTestResult? DieboldMariano =>
        HasRival
            ? EqualAccuracy.DieboldMariano(
                ByPeriod(one => one.BenchmarkError * one.BenchmarkError - one.Error * one.Error),
                Steps
            )
            : null;

    /// <summary>The last forecast of each period.</summary>
    public Scored[] Last => [.. Cases.GroupBy(one => one.Outcome.Period).Select(period => period.Last())];

    public static double Ratio(double value, double yardstick) =>
        value == yardstick ? 1
        : yardstick > 0 ? value / yardstick
        : double.NaN;

    /// <summary>The benchmark's forecasts of the same cases, each of which must have one.</summary>
    public ScoredSample OfBenchmark() =>
        this with
        {
            Cases = [.. Cases.Select(one => one with { Forecast = one.Benchmark! })],
        };

    /// <summary>Cuts each sample to the cases that pass; those on common origins, to the cases in which all pass.</summary>
    public static ScoredSample[] Narrow(IEnumerable<ScoredSample> samples, Func<Scored, bool> passes)
    {
        var passing = samples.Where(sample => sample.Cases.Any(passes)).ToArray();
        var rivals = passing.Where(sample => sample.IsCommon).ToLookup(sample => sample.Heat);
        return
        [
            .. passing.Select(sample =>
                sample with
                {
                    Cases =
                    [
                        .. sample.Cases.Where(
                            (one, row) =>
                                sample.IsCommon
                                    ? rivals[sample.Heat].All(rival => passes(rival.Cases[row]))
                                    : passes(one)
                        ),
                    ],
                }
            ),
        ];
    }

    /// <summary>NaN where there is no case.</summary>
    public double Mean(Func<Scored, double> measure) => Vectors.Mean([.. Cases.Select(measure)]);

    /// <summary>The mean for each period. Forecasts of one period share its surprise, so a test must count them as one observation.</summary>
    public double[] ByPeriod(Func<Scored, double> measure) =>
        [.. Cases.GroupBy(one => one.Outcome.Period).Select(period => Vectors.Mean([.. period.Select(measure)]))];
}

/// <summary>How many of a model's forecasts were not scored, by cause.</summary>
/// <param name="NoOutcome">The chosen release is not out.</param>
/// <param name="BackHistory">The outcome was published before the archive's first vintage, so its releases cannot be counted.</param>
/// <param name="Unmatched">Another model has no forecast to compare it with.</param>
internal readonly record struct Dropped(int Failed, int Late, int NoOutcome, int BackHistory, int Unmatched)
{
    public int Total => Failed + Late + NoOutcome + BackHistory + Unmatched;
}
