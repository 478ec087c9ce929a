using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests.Gdp;

public class MixedFrequencyTests
{
    private const string Blocks = "blocks = { real = [\"x1\", \"x2\", \"gdp\"] }\nfactors = 1\niterations = 15";

    [Theory]
    [InlineData("gdp", "", "")]
    [InlineData("gdp", "window = 30", "2020-04-30")]
    [InlineData("y", "horizons = [1, 2]", "")]
    public void The_news_adds_up_to_the_change_in_the_nowcast(string target, string more, string newSeriesAfter)
    {
        var lab = Lab.With(newSeriesAfter == "" ? ToyEconomy.Releases() : ToyEconomy.Releases(newSeriesAfter));
        var forecasts = lab.Run(
            ToyEconomy.Head("[2020-04-30, 2020-05-31]", $"\"{target}\"", more) + ToyEconomy.Model("dfm", Blocks)
        );
        var pair = forecasts.GroupBy(forecast => forecast.Period).Single(period => period.Count() == 2).ToArray();
        var change = pair[1].Result.Value - pair[0].Result.Value;

        var tables = lab.Explain(pair[1]).Tables.ToDictionary(table => table.Name);

        // Releases, revisions, re-estimation, and their sum.
        double[] total = [.. tables["news"].Rows[^1].Skip(1).Cast<double>()];
        Assert.Equal(change, total[3], 1e-12);
        Assert.All(total, part => Assert.NotEqual(0, part, 1e-9));
        Assert.Equal(total[0], tables["releases"].Rows.Sum(row => (double)row[^1]), 1e-12);
        Assert.Equal(10, tables["releases"].Rows.Count);
        Assert.Equal(pair[1].Result.Value, tables["contributions"].Rows.Sum(row => (double)row[1]), 1e-12);
    }

    [Fact]
    public void The_density_is_centred_on_the_forecast_and_widens_with_the_horizon()
    {
        var text =
            ToyEconomy.Head(target: "\"gdp\"", more: "horizons = [0, 2]")
            + ToyEconomy.Model("dfm", Blocks + "\nlevels = [0.9, 0.5, 0.1]");

        var results = ToyEconomy.Lab2020().Run(text).ConvertAll(forecast => forecast.Result);

        var widths = results.ConvertAll(result => result.Quantiles[2].Value - result.Quantiles[0].Value);
        Assert.True(0 < widths[0] && widths[0] < widths[1]);
        Assert.All(results, result => Assert.Equal(result.Value, result.Quantiles[1].Value));
    }

    [Theory]
    [InlineData("blocks = { real = [\"x1\", \"gpd\"] }", "gdp")]
    [InlineData("blocks = [\"x1\"]", "a table of lists")]
    public void A_faulty_block_is_refused_before_anything_runs(string settings, string mend)
    {
        var lab = ToyEconomy.Lab2020();
        var text = ToyEconomy.Head() + ToyEconomy.Model("dfm", settings);

        var error = Assert.Throws<RefusalException>(() => lab.Run(text));

        Assert.Contains(mend, error.Message);
    }

    [Theory]
    [InlineData("bridge", "keep = 1\nindicator_lags = 2", 1e-8)]
    [InlineData("bridge", "keep = 2\njoint = true\nindicator_lags = 2", 1e-8)]
    [InlineData("dfm", "factors = 1\npredictors = [\"wave\"]", 0.05)]
    public void A_quarter_that_is_an_exact_sum_of_months_is_forecast_from_one_of_them(
        string kind,
        string settings,
        double tolerance
    )
    {
        // A sine wave is an exact AR(2), so its two missing months can be known.
        var rng = new Rng(3);
        double[] wave = [.. Enumerable.Range(0, 246).Select(t => Math.Sin(0.4 * t))];
        var gdp = new double[81];
        for (var quarter = 0; quarter < gdp.Length; quarter++)
            gdp[quarter] = 2 + Vectors.Dot(wave.AsSpan(3 * quarter + 1, 5), [1, 2, 3, 2, 1]) / 3;

        var noise = Array.ConvertAll(wave, _ => rng.NextNormal());
        var lab = new Lab().Publish(
            "toy",
            "2020-05-15",
            Lab.Series("gdp", "2000-Q2", gdp[..^1]),
            Lab.Series("wave", "2000-01", wave[..^2]),
            Lab.Series("noise", "2000-01", noise),
            Lab.Series("yearly", "2000", wave[..20]),
            Lab.Series("flat", "2000-01", new double[244])
        );

        var forecasts = lab.Run(ToyEconomy.Head(target: "\"gdp\"") + ToyEconomy.Model(kind, settings));

        Assert.Equal(gdp[^1], Assert.Single(forecasts).Result.Value, tolerance);
    }

    [Theory]
    [InlineData("dfm")]
    [InlineData("bridge")]
    public void Series_that_cannot_be_used_are_listed_with_the_reason(string kind)
    {
        var lab = ToyEconomy
            .Lab2020()
            .Publish(
                "toy",
                "2020-05-01",
                Lab.Series("yearly", "2008", 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 2, 3),
                Lab.Series("flat", "2015-01", new double[60]),
                Lab.Series("new", "2020-01", 1, 2, 3)
            );
        var forecast = Assert.Single(lab.Run(ToyEconomy.Head(target: "\"gdp\"") + ToyEconomy.Model(kind, "lags = 1")));

        var inputs = lab.Explain(forecast).Tables[0];

        var reasons = inputs.Rows.Where(row => row[1] is "left out").Select(row => $"{row[0]}: {row[^1]}");
        Assert.Equal(
            [
                "toy/flat: it is constant",
                "toy/new: it has 3 values in the sample, fewer than 8",
                "toy/yearly: it is only annual",
            ],
            reasons
        );
    }
}
