using Archive.Econometrics.Numerics;
using Archive.Econometrics.Shrinkage;
using Archive.Econometrics.Supervised;

namespace Archive.Econometrics.Tests.Supervised;

public class ShrinkageTests
{
    [Theory]
    [InlineData("penalised")]
    [InlineData("penalised_wide")]
    public void Paths_match_glmnet(string name)
    {
        var reference = Reference.Load(name);
        var exercise = Exercise.Of(reference);
        var data = exercise.Data;
        foreach (var (key, alpha) in new[] { ("lasso", 1), ("elastic_net", 0.5) })
        {
            var plain = new ElasticNet(alpha);

            // The case's grid starts a thousandth above the penalty at which the first slope enters.
            reference.Check($"{key}/lambda/0", 1.001 * plain.Grid(data)[0]);
            var first = CheckPath(reference, key, exercise, plain.Path(data, reference.Vector($"{key}/lambda")));
            var adaptive = plain.AdaptedTo(first.Slopes, data.Rows);
            reference.Check($"adaptive_{key}/raw_weights", adaptive.Weights);
            CheckPath(
                reference,
                $"adaptive_{key}",
                exercise,
                adaptive.Path(data, reference.Vector($"adaptive_{key}/lambda"))
            );
        }
        CheckPath(reference, "ridge", exercise, Ridge.Path(data, reference.Vector("ridge/lambda")));
    }

    [Fact]
    public void Stopping_early_makes_the_choice_that_the_whole_path_would()
    {
        var data = Exercise.Of(Reference.Load("penalised")).Data;
        var lasso = new ElasticNet();
        Assert.Equal(
            lasso.Path(data, lasso.Grid(data)).MinBy(point => PenaltyPath.Bic(data, point)).Lambda,
            lasso.ChooseByBic(data).Lambda
        );
    }

    [Theory] // Lags of random walks, with a copied column and a sum of two, down to where the fit is nearly exact.
    [InlineData(40, 1, 60)]
    [InlineData(40, 1, 2)]
    [InlineData(200, 1, 60)]
    [InlineData(40, 0.5, 60)]
    public void Every_fit_on_collinear_columns_meets_the_conditions_for_a_minimum(int rows, double alpha, int penalties)
    {
        var rng = new Rng(4);
        var level = 0.0;
        var walks = Matrix.Create(rows + 4, 20, (_, _) => level += rng.NextNormal());
        var lags = Matrix.Create(rows, 80, (row, column) => walks[row + column % 4, column / 4]);
        var x = Matrix.SideBySide(lags, lags.Slice(.., 3..4), lags.Slice(.., 2..3) + lags.Slice(.., 3..4));
        var data = new TrainingSet(x, walks.Column(0)[4..].ToArray());
        var net = new ElasticNet(alpha);
        var divisor = Math.Sqrt(rows * (rows - 1.0));
        foreach (var point in net.Path(data, PenaltyPath.Grid(net.Grid(data)[0], 1e-5, penalties)))
        {
            var fit = point.Fit();
            double[] residuals = [.. data.Target.Select((actual, row) => actual - fit.Predict(x.Row(row)))];
            Assert.Equal(Vectors.SumOfSquares(residuals), point.ResidualSquares, 1e-9 * data.TotalSquares);
            foreach (
                var (product, slope) in data
                    .Standardised.Values.TransposeTimes(residuals)
                    .Zip(data.StandardisedSlopes(fit))
            )
            {
                var gradient = product / divisor - (1 - alpha) * point.Lambda * slope;
                Assert.Equal(
                    slope == 0
                        ? Math.Clamp(gradient, -alpha * point.Lambda, alpha * point.Lambda)
                        : Math.Sign(slope) * alpha * point.Lambda,
                    gradient,
                    1e-7
                );
            }
        }
    }

    [Theory]
    [InlineData(300)]
    [InlineData(2500)]
    public void With_more_columns_than_rows_BIC_still_finds_the_true_ones(int columns)
    {
        var data = Exercise.Sparse(120, columns);
        var first = new ElasticNet().ChooseByBic(data).Fit();
        Assert.InRange(first.Selected.Length, 2, 10);
        Assert.Equal(
            [0, 1],
            new ElasticNet().AdaptedTo(data.StandardisedSlopes(first), data.Rows).ChooseByBic(data).Fit().Selected[..2]
        );
        Assert.InRange(Ridge.ChooseByBic(data).DegreesOfFreedom, 0, 60);
    }

    [Fact]
    public void Ridge_barely_shrinks_a_strong_signal() =>
        Assert.Equal(2, Ridge.ChooseByBic(Exercise.Sparse(500, 3, noise: 0.01)).Fit().Slopes[0], 0.005);

    private static LinearFit CheckPath(
        Reference reference,
        string key,
        Exercise exercise,
        IEnumerable<PathPoint> points
    )
    {
        var path = points.ToList();
        reference.Check($"{key}/coefficients", path.SelectMany(point => Exercise.Coefficients(point.Fit())));
        reference.Check($"{key}/ssr", path.Select(point => point.ResidualSquares));
        reference.Check($"{key}/bic", path.Select(point => PenaltyPath.Bic(exercise.Data, point)));
        var best = path.MinBy(point => PenaltyPath.Bic(exercise.Data, point)).Fit();
        reference.Check($"{key}/predictions_at_bic", exercise.Predictions(best));
        return best;
    }
}
