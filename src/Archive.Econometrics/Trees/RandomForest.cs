using Archive.Econometrics.Numerics;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Trees;

/// <summary>Breiman's random forest for regression, on block bootstrap samples.</summary>
internal sealed record RandomForest(int Trees = 500, int BlockLength = 5)
{
    public TreeRules Rules { get; init; } = new();

    /// <summary>Grows nothing yet. Tree t's draws depend only on the generator's key and on t.</summary>
    public PlantedForest Plant(TrainingSet data, Rng rng) => new(this, data, rng);
}
