using Archive.Econometrics.Distributions;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;

namespace Archive.Econometrics.Tests.Regression;

public class RegressionTests
{
    [Fact]
    public void Least_squares_and_its_four_covariances_match_R()
    {
        var reference = Reference.Load("ols");
        var regressors = DesignMatrix.WithConstant(reference.Columns("ddpi", "realint", "unemp"));
        (string Name, CovarianceEstimator Errors)[] covariances =
        [
            ("plain", CovarianceEstimator.Plain),
            ("hc0", CovarianceEstimator.Hc0),
            ("hc1", CovarianceEstimator.Hc1),
            ("newey_west_4", CovarianceEstimator.NeweyWest(4)),
        ];

        var fit = Ols.Fit(regressors, reference.Column("dcons"));

        reference.Check("coefficients", fit.Coefficients);
        reference.Check("residuals", fit.Residuals);
        foreach (var (name, errors) in covariances)
        {
            reference.Check($"covariance/{name}", fit.Covariance(errors));
            reference.Check($"se/{name}", fit.StandardErrors(errors));
        }

        reference.Check("t", fit.TStatistics());
        reference.Check("p", fit.TStatistics().Select(t => StudentT.TwoSided(t, fit.ResidualDegrees)));
        reference.Check("sigma", Math.Sqrt(fit.Variance));
        reference.Check("r2", fit.RSquared);
        reference.Check("adjusted_r2", fit.AdjustedRSquared);
        reference.Check("f", fit.FTest(1..).Statistic);
        reference.Check("loglik", fit.LogLikelihood);
    }

    [Fact] // The mean of 1, 2, 3, 6 is 3 with variance (14/3)/4, so the statistic for a mean of 1 is 4 / (14/12).
    public void A_Wald_test_of_a_mean_matches_exact_arithmetic()
    {
        var fit = Ols.Fit(DesignMatrix.Powers(4, 1), [1, 2, 3, 6]);

        Assert.Equal(24.0 / 7, fit.Wald(Matrix.Identity(1), [1]).Statistic, 1e-12);
        Assert.Equal(Math.Log(3.5) + Math.Log(4) / 4, fit.Criterion(Criterion.Bic), 1e-12);
    }

    [Fact]
    public void A_collinear_column_is_refused_by_its_number()
    {
        var regressors = DesignMatrix.WithConstant(Matrix.FromColumns([1, 2, 3, 5], [3, 5, 7, 11]));

        var failure = Assert.Throws<EstimationException>(() => Ols.Fit(regressors, [1, 0, 2, 1]));

        Assert.Equal(EstimationException.Collinear, failure.Code);
        Assert.Equal(2, failure.Column);
    }

    [Fact]
    public void The_Ljung_Box_test_matches_R()
    {
        var reference = Reference.Load("ljung_box");
        var series = reference.Column("dgdp");

        reference.Check("acf_from_lag_1", Autocorrelation.Of(series, 12)[1..]);
        foreach (var path in reference.ItemPaths("tests"))
        {
            var lags = reference.Integer($"{path}/lags");
            var fitted = reference.Integer($"{path}/fitted_df");

            var test = Autocorrelation.LjungBox(series, lags, fitted);

            reference.Check($"{path}/q", test.Statistic);
            reference.Check($"{path}/p", test.P);
        }
    }

    [Fact]
    public void The_Granger_test_matches_lmtest()
    {
        var reference = Reference.Load("granger");
        foreach (var path in reference.ItemPaths("tests"))
        {
            var cause = reference.Column((string)reference[$"{path}/cause"]);
            var effect = reference.Column((string)reference[$"{path}/effect"]);

            var test = Granger.Test(cause, effect, reference.Integer($"{path}/lags"));

            reference.Check($"{path}/f", test.Statistic);
            reference.Check($"{path}/p", test.P);
        }
    }
}
