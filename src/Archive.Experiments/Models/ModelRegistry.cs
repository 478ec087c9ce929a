using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>Every kind of model, one a line.</summary>
internal static class ModelRegistry
{
    public static Registry<Forecaster> All { get; } = new("a model",
    [
        // Benchmarks
        new RandomWalk(),
        new Autoregression(),

        // Factor models
        new DiffusionIndex(),

        // Shrinkage and ensembles

        // Built on other forecasts
        new ErrorQuantiles(),
        new Combination(),
    ]);
}
