using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regimes;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Regimes;

public class ThresholdRegressionTests
{
    private static readonly string[] Variables = ["y1", "y2", "y3", "long_difference"];

    [Theory]
    [InlineData("threshold")]
    [InlineData("threshold_simulated")]
    public void The_fit_and_Hansens_test_match_brute_force(string name)
    {
        var reference = Reference.Load(name);
        foreach (var key in Variables)
        {
            var fit = Fit(reference, key);
            var test = HansenTest.Of(fit, 3000, new Rng(1));

            reference.Check(key + "/threshold", fit.Best.Threshold);
            reference.Check(key + "/rows_low", fit.Best.RowsLow);
            reference.Check(key + "/coefficients_low_then_high", [.. fit.Low.Coefficients, .. fit.High.Coefficients]);
            reference.Check(
                key + "/se_hc0",
                [
                    .. fit.Low.StandardErrors(CovarianceEstimator.Hc0),
                    .. fit.High.StandardErrors(CovarianceEstimator.Hc0),
                ]
            );
            reference.Check(key + "/grid", fit.Orderings[0].Cuts.Select(cut => cut.Threshold));
            reference.Check(key + "/ssr_by_threshold", fit.Orderings[0].Cuts.Select(cut => cut.ResidualSumOfSquares));
            reference.Check(key + "/wald_by_threshold", test.ByCut[0]);
            reference.Check(key + "/sup_wald", test.Overall.Statistic);
            reference.Check(key + "/bootstrap_p", test.Overall.P, abs: 0.04);
        }
    }

    [Fact]
    public void The_search_finds_the_delay_that_was_simulated()
    {
        var fit = Fit(Reference.Load("threshold_simulated"), Variables);

        Assert.Equal(1, fit.Variable);
    }

    [Fact]
    public void The_overall_p_value_pays_for_the_search_over_variables()
    {
        var fit = Fit(Reference.Load("threshold"), Variables);

        var test = HansenTest.Of(fit, 500, new Rng(1));

        Assert.True(test.Overall.P > test.ByVariable.Min(each => each.P) + 0.1);
    }

    [Fact]
    public void A_variable_that_never_changes_offers_no_threshold()
    {
        var rng = new Rng(3);
        var data = Matrix.Create(60, 2, (_, _) => rng.NextNormal());
        var design = data.Slice(.., ..1);
        var target = data.Column(1).ToArray();
        var constant = new double[60];

        Assert.Throws<EstimationException>(() => ThresholdRegression.Fit(design, target, [constant]));
    }

    private static ThresholdRegression Fit(Reference reference, params string[] variables) =>
        ThresholdRegression.Fit(
            DesignMatrix.WithConstant(reference.Columns("y1", "y2")),
            reference.Column("y"),
            [.. variables.Select(reference.Column)]
        );
}
