using Archive.Core;
using Archive.Queries;

namespace Archive.Experiments.Scoring;

/// <summary>
/// A forecast with its outcome, and the benchmark's forecast that it is compared with, if there is one.
/// </summary>
internal sealed record ScoredForecast(ForecastRecorded Forecast, ForecastRecorded? Benchmark, Released Outcome)
{
    public TimePeriod Period => Outcome.Period;

    public double Actual => Outcome.Value;

    public double Predicted => Forecast.Result.Value;

    public double Error => Actual - Predicted;

    /// <summary>NaN where there is no benchmark.</summary>
    public double BenchmarkError => Actual - (Benchmark?.Result.Value ?? double.NaN);

    public double SquaredError => Error * Error;

    public double SquaredBenchmarkError => BenchmarkError * BenchmarkError;
}
