using Archive.Econometrics.DynamicFactors;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.StateSpace;

namespace Archive.Econometrics.Tests.DynamicFactors;

public class DynamicFactorModelTests
{
    private const string Ar1 = "one_factor_ar1_noise",
        White = "two_factors_white_noise";
    private const int Gdp = 8,
        Last = 179;

    [Theory]
    [InlineData(Ar1)]
    [InlineData(White)]
    public void At_statsmodels_parameters_the_likelihood_path_and_news_are_its_own(string key)
    {
        var reference = Reference.Load("dynamic_factor");
        var model = Given(reference, key);
        var now = Panel("input.csv");
        var smoothed = model.Smooth(now);
        reference.Check(key + "/loglik", smoothed.LogLikelihood);
        reference.Check(
            key + "/smoothed_gdp",
            Enumerable.Range(0, Last + 1).Select(month => smoothed.Expected(Gdp, month))
        );
        reference.Close(reference.Table(key + "/smoothed_state").Column(0).ToArray(), smoothed.Factors()[0]);

        var news = News.Of(model, Panel("input_previous.csv"), now, Gdp, Last);
        reference.Check(key + "/news/previous", news.Before.Mean);
        reference.Check(key + "/news/updated", news.After.Mean);
        reference.Check(key + "/news/updated_variance", news.After.Variance);
        Assert.Equal(reference[key + "/news/releases"].AsArray().Count, news.Releases.Count);
        foreach (var release in reference[key + "/news/releases"].AsArray())
        {
            var ours = news.Releases.Single(each =>
                reference.Names[each.Series + 1] == (string)release["series"]
                && reference.Text("date")[each.Period] == (string)release["date"]
            );
            reference.Close(
                [(double)release["expected"], (double)release["weight"], (double)release["impact"]],
                [ours.Expected, ours.Weight, ours.Impact]
            );
        }
    }

    [Theory]
    [InlineData(Ar1)]
    [InlineData(White)]
    public void With_gaps_of_any_length_every_cell_agrees_with_the_Kalman_smoother(string key)
    {
        var reference = Reference.Load("dynamic_factor");
        var series = Punctured(Panel("input.csv"), seed: 1);
        Matrix Part(string name) => reference.Table($"{key}/system/{name}");
        var design = Part("Z");
        var noise = Part("H");
        var filter = KalmanFilter.Run(
            new(
                _ => design,
                noise,
                new double[design.Columns],
                Part("T"),
                Part("Q"),
                new double[design.Columns],
                Part("P1")
            ),
            Matrix.FromColumns(series)
        );
        var expected = filter.Smooth();
        var smoothed = Given(reference, key).Smooth(series);

        Assert.Equal(filter.LogLikelihood, smoothed.LogLikelihood, 1e-7);
        for (var month = 0; month <= Last; month += 7)
            foreach (var i in Enumerable.Range(0, series.Length).Where(i => double.IsNaN(series[i][month])))
            {
                var projection = smoothed.Project(i, month);
                Assert.Equal(Vectors.Dot(design.Row(i), expected[month].Mean), projection.Mean, 1e-8);
                Assert.Equal(
                    Vectors.Dot(design.Row(i), expected[month].Covariance * design.Row(i)) + noise[i, i],
                    projection.Variance,
                    1e-8
                );
                Assert.Equal(projection.Mean, News.Contributions(smoothed.Model, series, projection).Sum(), 1e-10);
            }
    }

    [Theory]
    [InlineData(Ar1)]
    [InlineData(White)]
    public void Em_climbs_as_high_as_statsmodels(string key)
    {
        var reference = Reference.Load("dynamic_factor");
        var series = Panel("input.csv");
        var fit = DynamicFactorModel.Fit(series, Given(reference, key).Structure, iterations: 500, tolerance: 1e-7);
        var inGivenUnits =
            fit.Smoothed.LogLikelihood
            - series
                .Select((values, i) => values.Count(double.IsFinite) * Math.Log(fit.Smoothed.Model.Units[i].Scale))
                .Sum();
        Assert.InRange(
            inGivenUnits,
            reference.Number(key + "/loglik") - 2,
            reference.Number(key + "/loglik_after_quasi_newton") + 2
        );
        double[] gdp = [.. Enumerable.Range(0, Last + 1).Select(month => fit.Smoothed.Expected(Gdp, month))];
        Assert.True(Autocorrelation.Cross(gdp, reference.Vector(key + "/smoothed_gdp"), 0)[0] > 0.95);
    }

    [Fact]
    public void Releases_revisions_and_withdrawals_add_up_to_the_change()
    {
        var structure = new FactorStructure(
            [.. Enumerable.Range(0, 9).Select(i => i == Gdp)],
            [new(1, 2, [.. Enumerable.Range(0, 9)]), new(1, 1, [1, 4, 6])],
            PersistentErrors: true
        );
        double[][] Vintage(int seed) =>
            [
                .. Punctured(Panel("input.csv"), seed)
                    .Select((values, i) => Array.ConvertAll(values, value => (i + 2) * value + (i == 3 ? seed : 5))),
            ];
        var model = DynamicFactorModel.Fit(Vintage(1), structure, iterations: 10).Smoothed.Model;
        var news = News.Of(model, Vintage(1), Vintage(2), Gdp, Last);
        Assert.Equal(
            news.After.Mean - news.Before.Mean,
            news.Revisions.Sum() + news.Releases.Sum(release => release.Impact),
            1e-11
        );
        Assert.Single(model.Series[0].Loadings);
    }

    [Fact]
    public void Em_recovers_persistent_errors_through_gaps_and_backdates_late_series()
    {
        var rng = new Rng(4);
        double[] Path(double persistence, double last = 0) =>
            [.. Enumerable.Range(0, 300).Select(_ => last = persistence * last + rng.NextNormal())];
        var factor = Path(0.8);
        double[][] truth =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(_ => Path(0.5).Zip(factor, (error, common) => 10 + 2 * common + error).ToArray()),
        ];
        double[][] series =
        [
            .. truth.Select(
                (values, i) =>
                    values.Select((value, t) => rng.NextDouble() < 0.3 || t < 2 * i ? double.NaN : value).ToArray()
            ),
        ];
        var fit = DynamicFactorModel.Fit(
            series,
            new(new bool[60], [new(1, 1, [.. Enumerable.Range(0, 60)])], PersistentErrors: true),
            tolerance: 1e-7
        );

        Assert.Equal(0.5, fit.Smoothed.Model.Series.Average(law => law.Persistence), 0.04);
        Assert.Equal(0.8, fit.Smoothed.Model.Blocks[0].Coefficients[0, 0], 0.08);
        Assert.InRange(
            Enumerable.Range(0, 100).Average(t => Math.Pow(fit.Smoothed.Expected(59, t) - truth[59][t], 2)),
            0.5,
            2.5
        );
    }

    private static double[][] Panel(string file) =>
        [
            .. Enumerable
                .Range(1, 9)
                .Select(column =>
                    File.ReadLines(Repository.ReferenceCase("dynamic_factor/" + file))
                        .Skip(1)
                        .Select(line =>
                            line.Split(',')[column] is { Length: > 0 } cell
                                ? double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)
                                : double.NaN
                        )
                        .ToArray()
                ),
        ];

    private static double[][] Punctured(double[][] series, int seed)
    {
        var rng = new Rng(seed);
        return
        [
            .. series.Select(
                (values, i) =>
                    values
                        .Select(
                            (value, t) =>
                                rng.NextDouble() < 0.2 || (i == 1 && t is > 30 and < 75) || t is 98 ? double.NaN : value
                        )
                        .ToArray()
            ),
        ];
    }

    private static FactorModel Given(Reference reference, string key)
    {
        var (factors, lags) = key == Ar1 ? (1, 2) : (2, 1);
        var parameters = reference[key + "/parameters"];
        var design = reference.Table(key + "/system/Z");
        var transition = reference.Table(key + "/system/T");
        var shocks = reference.Table(key + "/system/Q");
        return new(
            new(
                [.. Enumerable.Range(0, 9).Select(i => i == Gdp)],
                [new(factors, lags, [.. Enumerable.Range(0, 9)])],
                PersistentErrors: key == Ar1
            ),
            [.. Enumerable.Repeat(new Units(0, 1), 9)],
            [
                .. reference
                    .Names[1..]
                    .Select(
                        (name, i) =>
                            new SeriesLaw(
                                design.Row(i)[..factors],
                                (double?)parameters[$"L1.eps_{(i == Gdp ? 'Q' : 'M')}.{name}"] ?? 0,
                                (double)parameters["sigma2." + name]
                            )
                    ),
            ],
            [new(transition.Slice(..factors, ..(factors * lags)), shocks.Slice(..factors, ..factors))]
        );
    }
}
