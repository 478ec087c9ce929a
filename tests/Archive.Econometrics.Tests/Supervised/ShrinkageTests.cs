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
            var plain = new ElasticNet(alpha) { Tolerance = 1e-24 };

            // The case's grid starts a thousandth above the penalty at which the first slope enters.
            reference.Check($"{key}/lambda/0", 1.001 * plain.Grid(data)[0]);
            var first = CheckPath(reference, key, exercise, plain.Path(data, reference.Vector($"{key}/lambda")));
            var adaptive = plain.AdaptedTo(first.Slopes, data.Rows);
            reference.Check($"adaptive_{key}/raw_weights", adaptive.Weights);
            CheckPath(reference, $"adaptive_{key}", exercise, adaptive.Path(data, reference.Vector($"adaptive_{key}/lambda")));
        }
        CheckPath(reference, "ridge", exercise, Ridge.Path(data, reference.Vector("ridge/lambda")));
    }

    [Fact]
    public void The_usual_tolerance_gives_glmnets_choice_and_predictions()
    {
        var reference = Reference.Load("penalised");
        var exercise = Exercise.Of(reference);
        var chosen = PenaltyPath.Choose(exercise.Data, new ElasticNet().Path(exercise.Data, reference.Vector("lasso/lambda")));
        reference.Check("lasso/predictions_at_bic", exercise.Predictions(chosen.Fit()), abs: 2e-3);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(2500)]
    public void With_more_columns_than_rows_BIC_still_finds_the_true_ones(int columns)
    {
        var data = Exercise.Sparse(120, columns);
        var first = new ElasticNet().ChooseByBic(data).Fit();
        Assert.InRange(first.Selected.Length, 2, 10);
        Assert.Equal([0, 1], new ElasticNet().AdaptedTo(data.StandardisedSlopes(first), data.Rows).ChooseByBic(data).Fit().Selected[..2]);
        Assert.InRange(Ridge.ChooseByBic(data).DegreesOfFreedom, 0, 60);
    }

    [Fact]
    public void Ridge_barely_shrinks_a_strong_signal() => Assert.Equal(2, Ridge.ChooseByBic(Exercise.Sparse(500, 3, noise: 0.01)).Fit().Slopes[0], 0.005);

    private static LinearFit CheckPath(Reference reference, string key, Exercise exercise, IEnumerable<PathPoint> points)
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
