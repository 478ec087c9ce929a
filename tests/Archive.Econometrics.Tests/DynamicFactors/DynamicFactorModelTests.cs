using System.Globalization;
using Archive.Econometrics.DynamicFactors;
using Archive.Econometrics.Numerics;
using Archive.Econometrics.Regression;
using Archive.Econometrics.StateSpace;

namespace Archive.Econometrics.Tests.DynamicFactors;

public class DynamicFactorModelTests
{
    private const string Ar1 = "one_factor_ar1_noise";
    private const string White = "two_factors_white_noise";
    private const int SeriesCount = 9;
    private const int Gdp = 8;
    private const int Last = 179;

    private static readonly int[] AllSeries = [.. Enumerable.Range(0, SeriesCount)];
    private static readonly bool[] IsQuarterly = [.. AllSeries.Select(series => series == Gdp)];

    [Theory]
    [InlineData(Ar1)]
    [InlineData(White)]
    public void At_statsmodels_parameters_the_likelihood_and_path_are_its_own(string key)
    {
        var reference = Reference.Load("dynamic_factor");

        var smoothed = ReferenceModel(reference, key).Smooth(Panel("input.csv"));

        reference.Check(key + "/loglik", smoothed.LogLikelihood);
        reference.Check(key + "/smoothed_gdp", GdpPath(smoothed));
        reference.Close(reference.Table(key + "/smoothed_state").Column(0).ToArray(), smoothed.Factors()[0]);
    }

    [Theory]
    [InlineData(Ar1)]
    [InlineData(White)]
    public void At_statsmodels_parameters_the_news_are_its_own(string key)
    {
        var reference = Reference.Load("dynamic_factor");
        var releases = reference[key + "/news/releases"].AsArray();
        var dates = reference.Text("date");

        var news = News.Of(ReferenceModel(reference, key), Panel("input_previous.csv"), Panel("input.csv"), Gdp, Last);

        reference.Check(key + "/news/previous", news.Before.Mean);
        reference.Check(key + "/news/updated", news.After.Mean);
        reference.Check(key + "/news/updated_variance", news.After.Variance);
        Assert.NotEmpty(releases);
        Assert.Equal(releases.Count, news.Releases.Count);
        foreach (var release in releases)
        {
            var series = Array.IndexOf(reference.Names, (string)release["series"]) - 1;
            var period = Array.IndexOf(dates, (string)release["date"]);
            var ours = Assert.Single(news.Releases, each => each.Series == series && each.Period == period);
            double[] expected = [(double)release["expected"], (double)release["weight"], (double)release["impact"]];
            reference.Close(expected, [ours.Expected, ours.Weight, ours.Impact]);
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
        var zero = new double[design.Columns];
        var stateSpace = new StateSpaceModel(_ => design, noise, zero, Part("T"), Part("Q"), zero, Part("P1"));
        var filter = KalmanFilter.Run(stateSpace, Matrix.FromColumns(series));
        var states = filter.Smooth();
        var gaps =
            from month in Enumerable.Range(0, Last + 1)
            from i in AllSeries
            where month % 7 == 0 && double.IsNaN(series[i][month])
            select (i, month);

        var smoothed = ReferenceModel(reference, key).Smooth(series);

        Assert.Equal(filter.LogLikelihood, smoothed.LogLikelihood, 1e-7);
        Assert.NotEmpty(gaps);
        foreach (var (i, month) in gaps)
        {
            var loadings = design.Row(i);
            var mean = Vectors.Dot(loadings, states[month].Mean);
            var variance = Vectors.Dot(loadings, states[month].Covariance * loadings) + noise[i, i];

            var projection = smoothed.Project(i, month);

            Assert.Equal(mean, projection.Mean, 1e-8);
            Assert.Equal(variance, projection.Variance, 1e-8);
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
        var structure = ReferenceModel(reference, key).Structure;

        var smoothed = DynamicFactorModel.Fit(series, structure, iterations: 500, tolerance: 1e-7).Smoothed;

        var logScales = AllSeries.Sum(i => series[i].Count(double.IsFinite) * Math.Log(smoothed.Model.Units[i].Scale));
        var afterEm = reference.Number(key + "/loglik");
        var afterQuasiNewton = reference.Number(key + "/loglik_after_quasi_newton");
        Assert.InRange(smoothed.LogLikelihood - logScales, afterEm - 2, afterQuasiNewton + 2);

        var correlation = Autocorrelation.Cross(GdpPath(smoothed), reference.Vector(key + "/smoothed_gdp"), 0)[0];
        Assert.True(correlation > 0.95);
    }

    [Fact]
    public void Releases_revisions_and_withdrawals_add_up_to_the_change()
    {
        FactorBlock[] blocks = [new(Factors: 1, Lags: 2, AllSeries), new(Factors: 1, Lags: 1, [1, 4, 6])];
        var structure = new FactorStructure(IsQuarterly, blocks, PersistentErrors: true);
        var before = RevisedVintage(seed: 1);
        var after = RevisedVintage(seed: 2);
        var model = DynamicFactorModel.Fit(before, structure, iterations: 10).Smoothed.Model;

        var news = News.Of(model, before, after, Gdp, Last);

        var explained = news.Revisions.Sum() + news.Releases.Sum(release => release.Impact);
        Assert.Equal(news.After.Mean - news.Before.Mean, explained, 1e-11);
        Assert.Single(model.Series[0].Loadings);
    }

    [Fact]
    public void Em_recovers_persistent_errors_through_gaps_and_backdates_late_series()
    {
        var rng = new Rng(4);
        var factor = Ar1FromZero(rng, 0.8);
        var truth = new double[60][];
        for (var i = 0; i < truth.Length; i++)
            truth[i] = [.. Ar1FromZero(rng, 0.5).Zip(factor, (error, common) => 10 + 2 * common + error)];

        var series = Hide(truth, (i, t) => rng.NextDouble() < 0.3 || t < 2 * i);
        var block = new FactorBlock(Factors: 1, Lags: 1, [.. Enumerable.Range(0, 60)]);
        var structure = new FactorStructure(new bool[60], [block], PersistentErrors: true);

        var fit = DynamicFactorModel.Fit(series, structure, tolerance: 1e-7);

        Assert.Equal(0.5, fit.Smoothed.Model.Series.Average(law => law.Persistence), 0.04);
        Assert.Equal(0.8, fit.Smoothed.Model.Blocks[0].Coefficients[0, 0], 0.08);
        var squaredErrors = Enumerable
            .Range(0, 100)
            .Select(t => Math.Pow(fit.Smoothed.Expected(59, t) - truth[59][t], 2));
        Assert.InRange(squaredErrors.Average(), 0.5, 2.5);
    }

    private static double[] Ar1FromZero(Rng rng, double persistence)
    {
        var path = Simulate.Noise(rng, 300);
        for (var t = 1; t < path.Length; t++)
            path[t] += persistence * path[t - 1];

        return path;
    }

    private static double[] GdpPath(SmoothedPanel smoothed) =>
        [.. Enumerable.Range(0, Last + 1).Select(month => smoothed.Expected(Gdp, month))];

    private static double[][] Panel(string file)
    {
        static double Parse(string cell) => cell == "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);

        var lines = File.ReadLines(Repository.ReferenceCase("dynamic_factor/" + file));
        var rows = lines.Skip(1).Select(line => line.Split(',')).ToArray();
        return Array.ConvertAll(AllSeries, series => Array.ConvertAll(rows, row => Parse(row[series + 1])));
    }

    /// <summary>Each series in units of its own. The seed chooses the gaps, and shifts series 3.</summary>
    private static double[][] RevisedVintage(int seed)
    {
        var panel = Punctured(Panel("input.csv"), seed);
        return
        [
            .. panel.Select((values, i) => Array.ConvertAll(values, value => (i + 2) * value + (i == 3 ? seed : 5))),
        ];
    }

    /// <summary>Hides a fifth of the cells, a long run of series 1, and the whole of one month.</summary>
    private static double[][] Punctured(double[][] series, int seed)
    {
        var rng = new Rng(seed);
        return Hide(series, (i, t) => rng.NextDouble() < 0.2 || (i == 1 && t is > 30 and < 75) || t == 98);
    }

    private static double[][] Hide(double[][] series, Func<int, int, bool> isHidden) =>
        [.. series.Select((values, i) => values.Select((value, t) => isHidden(i, t) ? double.NaN : value).ToArray())];

    /// <summary>The model at the parameters that statsmodels found.</summary>
    private static FactorModel ReferenceModel(Reference reference, string key)
    {
        var factors = key == Ar1 ? 1 : 2;
        var lags = key == Ar1 ? 2 : 1;
        var structure = new FactorStructure(IsQuarterly, [new(factors, lags, AllSeries)], PersistentErrors: key == Ar1);

        var parameters = reference[key + "/parameters"];
        var design = reference.Table(key + "/system/Z");
        var seriesLaws = new SeriesLaw[SeriesCount];
        foreach (var (i, name) in reference.Names[1..].Index())
        {
            var frequency = i == Gdp ? 'Q' : 'M';
            var persistence = (double?)parameters[$"L1.eps_{frequency}.{name}"] ?? 0;
            seriesLaws[i] = new(design.Row(i)[..factors], persistence, (double)parameters["sigma2." + name]);
        }

        var coefficients = reference.Table(key + "/system/T").Slice(..factors, ..(factors * lags));
        var shocks = reference.Table(key + "/system/Q").Slice(..factors, ..factors);
        Units[] units = [.. Enumerable.Repeat(new Units(0, 1), SeriesCount)];
        return new(structure, units, seriesLaws, [new FactorLaw(coefficients, shocks)]);
    }
}
