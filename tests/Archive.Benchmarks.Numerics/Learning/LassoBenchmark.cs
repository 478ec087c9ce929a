using Archive.Econometrics.Numerics;
using Archive.Econometrics.Shrinkage;
using Archive.Econometrics.Supervised;

namespace Archive.Benchmarks.Numerics.Learning;

/// <summary>
/// The lasso at the same 100 penalties as glmnet with its usual threshold, in the faster of its two modes. Ours is the
/// exact solution, so the comparison favours glmnet; how far glmnet's objective stays above ours is reported too.
/// </summary>
internal sealed class LassoBenchmark : IBenchmark
{
    public string Name => "lasso";

    public Task RunAsync()
    {
        var lasso = new ElasticNet();
        foreach (var design in SimulatedDesign.Both)
        {
            var data = design.Fresh();
            var grid = lasso.Grid(data);
            var glmnet = design.Peer("learning.R", "lasso", $"{grid[0]:R}", $"{grid[^1]:R}");

            void FitPath() => _ = lasso.Path(design.Fresh(), grid).Select(point => point.Fit()).ToList();
            var seconds = Measure.Seconds(FitPath, repeats: 5);
            Measure.Report(design.Label("Path"), seconds, "glmnet", glmnet["lasso"]);

            var excesses = lasso
                .Path(data, grid)
                .Select((point, step) => glmnet[$"objective {step}"] / Objective(data, point) - 1);
            Measure.Report(design.Label("glmnet's objective above ours"), 100 * excesses.Average(), "%");
        }

        return Task.CompletedTask;
    }

    private static double Objective(TrainingSet data, PathPoint point)
    {
        var slopeSizes = Vectors.Dot([.. point.Fit().Slopes.Select(Math.Abs)], data.Standardised.Scales);
        var penalty = point.Lambda * Math.Sqrt(1 - 1.0 / data.Rows) * slopeSizes;
        return point.ResidualSquares / (2 * data.Rows) + penalty;
    }
}
