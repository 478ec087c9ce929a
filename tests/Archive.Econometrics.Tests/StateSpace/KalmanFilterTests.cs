using Archive.Econometrics.Numerics;
using Archive.Econometrics.Optimisation;
using Archive.Econometrics.StateSpace;

namespace Archive.Econometrics.Tests.StateSpace;

public class KalmanFilterTests
{
    [Theory]
    [InlineData("kalman_nile", "volume/", "volume")]
    [InlineData("kalman_nile", "with_gaps/", "with_gaps")]
    [InlineData("kalman_multivariate", "", "dgdp dcons ddpi")]
    [InlineData("tvp_regression", "random_walk/", "dgdp")]
    [InlineData("tvp_regression", "stationary/", "dgdp")]
    public void The_filter_and_smoother_match_statsmodels(string name, string key, string columns)
    {
        var reference = Reference.Load(name);
        var data = reference.Columns(columns.Split(' '));
        var model = Model(reference, key, name == "tvp_regression" ? RegressionDesign(reference) : null);

        var filter = KalmanFilter.Run(model, data);
        var filtered = Enumerable.Range(0, data.Rows).Select(filter.Filtered).ToArray();
        var smoothed = filter.Smooth();

        reference.Check(key + "loglik", filter.LogLikelihood);
        reference.Check(key + "filtered_state", filtered.SelectMany(state => state.Mean));
        reference.Check(key + "filtered_covariance", filtered.SelectMany(state => state.Covariance.Data));
        reference.Check(key + "smoothed_state", smoothed.SelectMany(state => state.Mean));
        reference.Check(key + "smoothed_covariance", smoothed.SelectMany(state => state.Covariance.Data));
    }

    [Fact]
    public void One_step_gives_the_figures_printed_by_Garnitskiy()
    {
        var reference = Reference.Load("papers_kalman");

        var filter = KalmanFilter.Run(Model(reference, ""), reference.Columns(reference.Names));

        foreach (var (key, abs) in new[] { ("recomputed", 1e-10), ("printed", 0.005) })
        {
            reference.Check(key + "/filtered_state", filter.Filtered(0).Mean, abs);
            reference.Check(key + "/filtered_covariance", filter.Filtered(0).Covariance, abs);
            reference.Check(key + "/predicted_state", filter.Next.Mean, abs);
            reference.Check(key + "/predicted_covariance", filter.Next.Covariance, abs);
        }
    }

    [Fact]
    public void Maximising_the_likelihood_of_the_Nile_with_gaps_finds_statsmodels_variances()
    {
        var reference = Reference.Load("kalman_nile");
        var model = Model(reference, "with_gaps/");
        var data = reference.Columns("with_gaps");
        double Loss(double[] logVariances)
        {
            var noise = Matrix.FromDiagonal(Math.Exp(logVariances[0]));
            var shocks = Matrix.FromDiagonal(Math.Exp(logVariances[1]));
            return -KalmanFilter.LogLikelihoodOf(model with { Noise = noise, Shocks = shocks }, data);
        }

        var minimum = Bfgs.Minimise(Loss, [8.0, 8.0]);

        reference.Check("with_gaps/ml/loglik", -minimum.Value, abs: 1e-5);
        reference.Check("with_gaps/ml/H", Math.Exp(minimum.At[0]), rel: 1e-3);
        reference.Check("with_gaps/ml/Q", Math.Exp(minimum.At[1]), rel: 1e-3);
    }

    [Fact]
    public void A_time_varying_regression_reaches_statsmodels_maximum()
    {
        var reference = Reference.Load("tvp_regression");
        var design = Matrix.FromRows([.. reference.Column("x").Select(x => new[] { 1, x })]);
        var target = reference.Column("dgdp");

        var fit = TimeVaryingRegression.Fit(design, target, CoefficientLaw.RandomWalk, initialVariance: 100);
        var stationary = TimeVaryingRegression.Fit(design, target, CoefficientLaw.Stationary);

        reference.Check("random_walk_ml/loglik", fit.Filter.LogLikelihood, abs: 1e-4);
        reference.Check("random_walk_ml/H", fit.Model.Noise[0, 0], rel: 1e-2);
        reference.Check("random_walk_ml/Q_diagonal", fit.Model.Shocks.Diagonal(), abs: 1e-5);
        Assert.True(stationary.Filter.LogLikelihood > reference.Number("stationary/loglik"));
    }

    [Fact]
    public void A_stationary_slope_is_recovered_and_forecast_back_towards_its_mean()
    {
        var rng = new Rng(5);
        var slope = 2.0;
        var design = Matrix.Create(1500, 1, (_, _) => rng.NextNormal());
        var target = new double[design.Rows];
        for (var t = 0; t < target.Length; t++)
        {
            slope = 0.4 + 0.8 * slope + 0.5 * rng.NextNormal();
            target[t] = slope * design[t, 0] + 0.3 * rng.NextNormal();
        }

        var fit = TimeVaryingRegression.Fit(design, target, CoefficientLaw.Stationary);
        var forecast = fit.Forecast([1], steps: 100);

        Assert.Equal(0.8, fit.Model.Transition[0, 0], 0.05);
        Assert.Equal(0.25, fit.Model.Shocks[0, 0], 0.05);
        Assert.Equal(2, forecast.Mean, 0.2);
        Assert.Equal(0.09 + 0.25 / 0.36, forecast.Variance, 0.15);
    }

    private static Func<int, Matrix> RegressionDesign(Reference reference)
    {
        var x = reference.Column("x");
        return t => new Matrix(1, 2, [1, x[t]]);
    }

    private static StateSpaceModel Model(Reference reference, string key, Func<int, Matrix> design = null)
    {
        Matrix Part(string name) => reference.Table($"{key}system/{name}");
        var start = reference.Vector(key + "system/a1");
        var fixedDesign = design is null ? Part("Z") : null;
        var drift = reference[key + "system"]["c"] is { } given ? Reference.Flatten(given) : new double[start.Length];
        return new(design ?? (_ => fixedDesign), Part("H"), drift, Part("T"), Part("Q"), start, Part("P1"));
    }
}
