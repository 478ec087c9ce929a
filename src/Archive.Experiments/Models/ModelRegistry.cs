using Archive.Experiments.Forecasting;
using Archive.Experiments.Models.Cycles;
using Archive.Experiments.Models.Indexes;
using Archive.Experiments.Models.Learning;
using Archive.Experiments.Models.MixedFrequency;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models;

/// <summary>Every kind of model, one a line.</summary>
internal static class ModelRegistry
{
    public static Registry<Forecaster> All { get; } =
        new(
            "a model",
            [
                // Benchmarks
                new RandomWalk(),
                new Autoregression(),
                new VecmModel(),
                new Indicator(),
                new LeastSquares(),
                // Factor models
                new DiffusionIndex(),
                new TimeVaryingIndex(),
                new ThresholdIndex(),
                new MarkovIndex(),
                new TargetFactorModel(),
                new BoostedFactorModel(),
                new GdfmModel(),
                // Mixed frequencies
                new FactorNowcaster(),
                new BridgeModel(),
                // Programs
                new ExternalModel(),
                // Shrinkage and ensembles
                new PenalisedModel(mixesInRidge: false, isAdaptive: false),
                new RidgeModel(),
                new PenalisedModel(mixesInRidge: true, isAdaptive: false),
                new PenalisedModel(mixesInRidge: false, isAdaptive: true),
                new PenalisedModel(mixesInRidge: true, isAdaptive: true),
                new BaggingModel(),
                new ForestModel(afterAdaptiveLasso: false),
                new CompleteSubsetModel(),
                new JackknifeModel(),
                new ForestOlsModel(),
                new ForestModel(afterAdaptiveLasso: true),
                // Built on other forecasts
                new ErrorQuantiles(),
                new Combination(),
            ]
        );
}
