using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Regression;

public class CanonicalAndProbitTests
{
    [Fact]
    public void Canonical_correlations_match_R()
    {
        var reference = Reference.Load("canonical_correlation");
        var series = reference.Columns(reference.Names[1..5]);
        var predictors = reference.Columns(reference.Names[5..]);

        var canonical = CanonicalCorrelation.Of(series, predictors);

        var toUnitVariance = Matrix.FromDiagonal([.. canonical.Squares.Select(square => 1 / Math.Sqrt(square))]);
        var tests = Enumerable.Range(0, 4).Select(kept => canonical.Test(kept)).ToList();
        reference.Check("correlations", canonical.Squares.Select(Math.Sqrt));
        reference.Check("y_coefficients", canonical.Weights);
        reference.Check("x_coefficients", canonical.PredictorWeights * toUnitVariance);
        reference.Check("lr", tests.Select(test => test.Statistic));
        reference.Check("lr_p", tests.Select(test => test.P));
        reference.Check("bartlett_p", Enumerable.Range(0, 4).Select(kept => canonical.BartlettTest(kept).P));
    }

    [Fact]
    public void The_probit_matches_R_and_statsmodels()
    {
        var reference = Reference.Load("probit");
        var regressors = DesignMatrix.WithConstant(reference.ColumnsExcept("inlf"));

        var fit = Probit.Fit(regressors, reference.Column("inlf"));

        reference.Check("coefficients", fit.Coefficients);
        reference.Check("loglik", fit.LogLikelihood);
        reference.Check("probabilities", fit.Probabilities);
        reference.Check("se_observed_hessian", fit.StandardErrors());
    }

    [Fact]
    public void The_two_step_probit_matches_the_reference()
    {
        var reference = Reference.Load("rivers_vuong");
        var exogenous = DesignMatrix.WithConstant(reference.ColumnsExcept("inlf", "nwifeinc", "huseduc"));
        var endogenous = reference.Columns("nwifeinc");
        var instruments = reference.Columns("huseduc");

        var fit = RiversVuong.Fit(reference.Column("inlf"), exogenous, endogenous, instruments);

        // The reference lists the endogenous regressor second.
        static double[] Reordered(double[] values) => [values[0], values[7], .. values[1..7], .. values[8..]];
        reference.Check("coefficients", Reordered(fit.SecondStage.Coefficients));
        reference.Check("se_observed_hessian", Reordered(fit.SecondStage.StandardErrors()));
        reference.Check("structural_coefficients", Reordered(fit.Structural));
    }

    [Fact]
    public void Perfectly_separated_outcomes_are_reported_as_no_convergence()
    {
        var regressors = DesignMatrix.WithConstant(Matrix.FromColumns([1, 2, 3, 4, 5, 6]));

        var failure = Assert.Throws<EstimationException>(() => Probit.Fit(regressors, [0, 0, 0, 1, 1, 1]));

        Assert.Equal(EstimationException.NoConvergence, failure.Code);
    }
}
