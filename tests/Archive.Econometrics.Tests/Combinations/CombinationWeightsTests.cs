using Archive.Econometrics.Combinations;
using Archive.Econometrics.Numerics;

namespace Archive.Econometrics.Tests.Combinations;

public class CombinationWeightsTests
{
    [Fact]
    public void The_five_methods_match_the_reference_on_the_table_of_Ferreira_and_Castelar()
    {
        var reference = Reference.Load("papers_combination");
        var past = reference.Columns("AR", "DI", "TARDI", "TVPDI", "MSDI1");
        var actual = reference.Column("actual");
        var rows = Enumerable.Range(0, past.Rows).Select(past.Row).ToArray();

        var free = CombinationWeights.Regression(past, actual);
        var means = rows.Select(row => CombinationWeights.Equal(5).Apply(row));
        var medians = rows.Select(row => CombinationWeights.Median(row).Apply(row));

        reference.Check("as_printed/weights/unconstrained_intercept_first", [free.Intercept, .. free.Weights]);
        reference.Check("as_printed/weights/sum_to_one", CombinationWeights.Constrained(past, actual).Weights);
        reference.Check("as_printed/weights/inverse_mse", CombinationWeights.InverseMse(past, actual).Weights);
        reference.Check("as_printed/combinations/mean/forecasts", means);
        reference.Check("as_printed/combinations/median/forecasts", medians);
    }

    [Fact]
    public void Repeated_and_perfect_models_get_finite_weights()
    {
        double[] actual = [1, 2, 4, 3, 5, 7];
        double[] poor = [0, 3, 1, 5, 2, 9];
        var past = Matrix.FromColumns(poor, poor, actual);

        Assert.Equal([0, 0, 1], CombinationWeights.InverseMse(past, actual).Weights);
        Assert.Equal(4, CombinationWeights.Constrained(past, actual).Apply([9, 9, 4]), 1e-12);
        Assert.Equal(4, CombinationWeights.Regression(past, actual).Apply([9, 9, 4]), 1e-12);
        Assert.Equal([1], CombinationWeights.Constrained(Matrix.FromColumns(poor), actual).Weights);
    }

    [Fact]
    public void The_median_of_four_forecasts_is_the_mean_of_the_middle_two()
    {
        double[] forecasts = [9, 2, 3, 1];

        var weights = CombinationWeights.Median(forecasts);

        Assert.Equal(2.5, weights.Apply(forecasts));
    }
}
