using Archive.Econometrics.Ensembles;
using Archive.Econometrics.Numerics;

namespace Archive.Benchmarks.Numerics.Learning;

/// <summary>
/// The same algorithms in plain R, written once with lm() as the paper's own code is, and once with the bare lm.fit().
/// R runs 200 of the 4,845 subsets and 5 of the 100 bootstrap samples, and is scaled up. Its boosting keeps the n by n
/// operator for the degrees of freedom, as the paper's code does.
/// </summary>
internal sealed class EnsembleBenchmark : IBenchmark
{
    private const int BoostingSteps = 100;

    public string Name => "ensembles";

    public Task RunAsync()
    {
        foreach (var design in SimulatedDesign.Both)
        {
            var plain = design.Peer("learning.R", "ensembles", $"{BoostingSteps}");
            var series = design.Series;
            int[][] models =
            [
                [],
                .. series[1..],
            ];

            void Report(string measure, string key, Action work)
            {
                var seconds = Measure.Seconds(work, repeats: key == "bagging" ? 3 : 15);
                foreach (var (name, theirs) in plain.Where(peer => peer.Key.StartsWith(key, StringComparison.Ordinal)))
                    Measure.Report(design.Label(measure), seconds, $"R{name[key.Length..]}", theirs);
            }

            Report("Complete subsets", "subsets", () => new CompleteSubsets().Fit(design.Fresh()));
            Report("Bagging", "bagging", () => new Bagging().Fit(design.Fresh(), new Rng(1)));
            Report("Jackknife averaging", "jackknife", () => JackknifeAveraging.Of(design.Fresh(), series[0], models));
            Report($"Boosting, {BoostingSteps} steps with BIC", "boosting", () =>
                _ = new Boosting().Steps(design.Fresh()).ElementAt(BoostingSteps)
            );
        }

        return Task.CompletedTask;
    }
}
