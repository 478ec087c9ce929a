using Archive.Econometrics.Numerics;
using Archive.Econometrics.Trees;

namespace Archive.Benchmarks.Numerics.Learning;

/// <summary>
/// A 500-tree forecast with exact splits, on the ordinary bootstrap that the peers use. They grow fewer trees and are
/// scaled up.
/// </summary>
internal sealed class ForestBenchmark : IBenchmark
{
    public string Name => "forest";

    public Task RunAsync()
    {
        var forest = new RandomForest(BlockLength: 1);
        foreach (var design in SimulatedDesign.Both)
        {
            var sampled = design.X.Rows > 1000 ? 10 : 60;
            var ranger = design.Peer("learning.R", "forest", $"{sampled}")["forest"];
            var scikit = design.Peer("learning.py", "forest", $"{sampled}")["forest"];

            var branch = design.NewRows.Average(row =>
                Measure.Seconds(() => forest.Plant(design.Fresh(), new Rng(1)).Predict(row), repeats: 1)
            );
            Measure.Report(design.Label("Forecast"), branch, $"ranger, from {sampled} trees", ranger);
            Measure.Report(design.Label("Forecast"), branch, $"scikit-learn, from {sampled} trees", scikit);

            var smaller = forest with { Trees = 50 };
            var smallerSeconds = Measure.Seconds(() => smaller.Plant(design.Fresh(), new Rng(1)).Grow(), repeats: 1);
            var whole = smallerSeconds * forest.Trees / smaller.Trees;
            Measure.Report(
                design.Label("Whole trees, from 50"),
                whole,
                "the faster of the two",
                Math.Min(ranger, scikit)
            );
        }

        return Task.CompletedTask;
    }
}
