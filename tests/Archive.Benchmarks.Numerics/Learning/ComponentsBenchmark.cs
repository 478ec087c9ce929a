using Archive.Econometrics.Factors;

namespace Archive.Benchmarks.Numerics.Learning;

/// <summary>
/// X'X, and the eight leading components with their scores from the raw columns, against numpy and scipy on OpenBLAS.
/// </summary>
internal sealed class ComponentsBenchmark : IBenchmark
{
    public string Name => "components";

    public Task RunAsync()
    {
        foreach (var design in SimulatedDesign.Both)
        {
            var peer = design.Peer("learning.py", "components");
            Measure.Report(
                design.Label("X'X"),
                Measure.Seconds(() => design.X.Gram(), repeats: 15),
                "OpenBLAS syrk",
                peer["gram"]
            );
            Measure.Report(
                design.Label("Eight components"),
                Measure.Seconds(() => PrincipalComponents.Of(design.X, 8), repeats: 15),
                "OpenBLAS syrk and syevr",
                peer["components"]
            );
        }

        return Task.CompletedTask;
    }
}
