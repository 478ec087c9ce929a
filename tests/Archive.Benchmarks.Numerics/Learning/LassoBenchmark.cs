using Archive.Econometrics.Numerics;
using Archive.Econometrics.Shrinkage;

namespace Archive.Benchmarks.Numerics.Learning;

/// <summary>
/// The lasso at the same 100 penalties as glmnet with its usual threshold, in the faster of its two modes. Ours is the exact solution,
/// so the comparison favours glmnet; how far glmnet's objective stays above ours is reported too.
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
            double Objective(PathPoint point) =>
                point.ResidualSquares / (2 * data.Rows)
                + point.Lambda
                    * Math.Sqrt(1 - 1.0 / data.Rows)
                    * Vectors.Dot([.. point.Fit().Slopes.Select(Math.Abs)], data.Standardised.Scales);
            var glmnet = design.Peer("learning.R", "lasso", $"{grid[0]:R}", $"{grid[^1]:R}");
            var seconds = Measure.Seconds(
                () => _ = lasso.Path(design.Fresh(), grid).Select(point => point.Fit()).ToList(),
                repeats: 5
            );
            Measure.Report(design.Label("Path"), seconds, "glmnet", glmnet["lasso"]);
            var excess = lasso
                .Path(data, grid)
                .Select((point, step) => glmnet[$"objective {step}"] / Objective(point) - 1)
                .Average();
            Measure.Report(design.Label("glmnet's objective above ours"), 100 * excess, "%");
        }
        return Task.CompletedTask;
    }
}
