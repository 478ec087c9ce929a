using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;
using Archive.Econometrics.Trees;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Samples;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Models.Learning;

/// <summary>
/// The random forest, on all columns or on those that the adaptive lasso keeps. A forecast grows
/// one branch of each tree; only an explanation grows them all.
/// </summary>
internal sealed class ForestModel(bool afterAdaptiveLasso) : Forecaster
{
    private static readonly Setting<int> Trees = Setting.Integer("trees", 500, 1, 100_000, "Trees in the forest.");
    private static readonly Setting<int?> Candidates = Setting.OptionalInteger(
        "candidates",
        1,
        1_000_000,
        "Columns drawn at each node; without it, a third of them."
    );
    private static readonly Setting<int> NodeSize = Setting.Integer(
        "node_size",
        5,
        1,
        100_000,
        "A node with this many rows or fewer is not split."
    );
    private static readonly Setting<int> MinLeaf = Setting.Integer(
        "min_leaf",
        1,
        1,
        100_000,
        "The fewest rows that a split may leave on either side."
    );

    /// <summary>Those of every model that grows a forest.</summary>
    public static IReadOnlyList<Setting> ForestSettings =>
        [LearningProblem.Lags, LearningProblem.Factors, Trees, CommonSettings.Block, Candidates, NodeSize, MinLeaf];

    public override string Kind => afterAdaptiveLasso ? "adaptive-lasso-forest" : "forest";

    public override string Summary =>
        afterAdaptiveLasso
            ? "A random forest on the columns that the adaptive lasso keeps."
            : "A random forest on block bootstrap samples.";

    public override IReadOnlyList<Setting> Settings =>
        afterAdaptiveLasso ? [.. ForestSettings, PenalisedModel.Penalties] : ForestSettings;

    /// <summary>
    /// Every kind of forest has the same draws, so that a comparison between them is not one between draws, and they
    /// share the nodes they grow.
    /// </summary>
    public static PlantedForest ForestOf(ForecastTask task, TrainingSet data)
    {
        var rules = new TreeRules
        {
            Candidates = task.Get(Candidates),
            NodeSize = task.Get(NodeSize),
            MinLeafSize = task.Get(MinLeaf),
        };
        var forest = new RandomForest(task.Get(Trees), task.Get(CommonSettings.Block)) { Rules = rules };
        return task.Sample.Once((forest, data, task.Seed), () => forest.Plant(data, new Rng(task.Seed, "forest")));
    }

    public override ForecastResult Forecast(ForecastTask task)
    {
        var inputs = InputsOf(task);
        return ForecastResult.Of(ForestOf(task, inputs.Data).Predict(inputs.Now, task.Threads));
    }

    public override IReadOnlyList<Table> Explain(ForecastTask task)
    {
        var inputs = InputsOf(task);
        var grown = ForestOf(task, inputs.Data).Grow(task.Threads);
        return Drivers.Of(grown, inputs.Columns, task.Threads);
    }

    /// <summary>Where the adaptive lasso keeps no column, each tree is the mean of its sample.</summary>
    private ForestInputs InputsOf(ForecastTask task)
    {
        var (design, data) = LearningProblem.Of(task);
        if (!afterAdaptiveLasso)
            return new(data, design.Columns, design.Now);

        var kept = PenalisedModel.Fit(task, alpha: 1, isAdaptive: true).Fit.Selected;
        var columns = Array.ConvertAll(kept, column => design.Columns[column]);
        var now = Array.ConvertAll(kept, column => design.Now[column]);
        return new(data.SelectColumns(kept), columns, now);
    }

    private sealed record ForestInputs(TrainingSet Data, IReadOnlyList<Regressor> Columns, double[] Now);
}
