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
            var adaptivePath = adaptive.Path(data, reference.Vector($"adaptive_{key}/lambda"));
            CheckPath(reference, $"adaptive_{key}", exercise, adaptivePath);
        }

        CheckPath(reference, "ridge", exercise, Ridge.Path(data, reference.Vector("ridge/lambda")));
    }

    [Fact]
    public void Stopping_early_makes_the_choice_that_the_whole_path_would()
    {
        var data = Exercise.Of(Reference.Load("penalised")).Data;
        var lasso = new ElasticNet();
        var bestOfAll = lasso.Path(data, lasso.Grid(data)).MinBy(point => PenaltyPath.Bic(data, point));

        var chosen = lasso.ChooseByBic(data);

        Assert.Equal(bestOfAll.Lambda, chosen.Lambda);
    }

    [Theory] // Lags of random walks, with a copied column and a sum of two, down to where the fit is nearly exact.
    [InlineData(40, 1, 60)]
    [InlineData(40, 1, 2)]
    [InlineData(200, 1, 60)]
    [InlineData(40, 0.5, 60)]
    public void Every_fit_on_collinear_columns_meets_the_conditions_for_a_minimum(int rows, double alpha, int penalties)
    {
        var rng = new Rng(4);
        var steps = Simulate.Noise(rng, (rows + 4) * 20);
        var walks = new Matrix(rows + 4, 20, Simulate.Cumulate(steps));
        var lags = Matrix.Create(rows, 80, (row, column) => walks[row + column % 4, column / 4]);
        var x = Matrix.SideBySide(lags, lags.Slice(.., 3..4), lags.Slice(.., 2..3) + lags.Slice(.., 3..4));
        var data = new TrainingSet(x, walks.Column(0)[4..].ToArray());
        var net = new ElasticNet(alpha);

        var path = net.Path(data, PenaltyPath.Grid(net.Grid(data)[0], 1e-5, penalties)).ToList();

        Assert.Equal(penalties, path.Count);
        Assert.All(path, point => AssertIsMinimum(data, alpha, point));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(2500)]
    public void With_more_columns_than_rows_BIC_still_finds_the_true_ones(int columns)
    {
        var data = Exercise.Sparse(120, columns);

        var first = new ElasticNet().ChooseByBic(data).Fit();
        var adaptive = new ElasticNet().AdaptedTo(data.StandardisedSlopes(first), data.Rows).ChooseByBic(data).Fit();
        var ridge = Ridge.ChooseByBic(data);

        Assert.InRange(first.Selected.Length, 2, 10);
        Assert.Equal([0, 1], adaptive.Selected[..2]);
        Assert.InRange(ridge.DegreesOfFreedom, 0, 60);
    }

    [Fact]
    public void Ridge_barely_shrinks_a_strong_signal()
    {
        var data = Exercise.Sparse(500, 3, noise: 0.01);

        var fit = Ridge.ChooseByBic(data).Fit();

        Assert.Equal(2, fit.Slopes[0], 0.005);
    }

    /// <summary>
    /// The gradient equals the lasso's penalty at each slope that is not 0, and is within it at the others.
    /// </summary>
    private static void AssertIsMinimum(TrainingSet data, double alpha, PathPoint point)
    {
        var fit = point.Fit();
        double[] residuals = [.. data.Target.Select((actual, row) => actual - fit.Predict(data.Predictors.Row(row)))];
        Assert.Equal(Vectors.SumOfSquares(residuals), point.ResidualSquares, 1e-9 * data.TotalSquares);

        var products = data.Standardised.Values.TransposeTimes(residuals);
        var slopes = data.StandardisedSlopes(fit);
        var divisor = Math.Sqrt(data.Rows * (data.Rows - 1.0));
        var penalty = alpha * point.Lambda;
        for (var column = 0; column < data.Columns; column++)
        {
            var slope = slopes[column];
            var gradient = products[column] / divisor - (1 - alpha) * point.Lambda * slope;
            var expected = slope == 0 ? Math.Clamp(gradient, -penalty, penalty) : Math.Sign(slope) * penalty;
            Assert.Equal(expected, gradient, 1e-7);
        }
    }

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
