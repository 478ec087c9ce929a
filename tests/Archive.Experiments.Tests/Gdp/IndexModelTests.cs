using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests.Gdp;

public class IndexModelTests
{
    private const int Months = 400;

    /// <summary>The target's value in row t, from the factor, its own past and a normal draw.</summary>
    private delegate double TargetRule(double[] f, double[] y, int t, double noise);

    [Theory]
    [InlineData("select = \"icp2\"\nfactors = 6\nlags = 0", "constant|factor 1")]
    [InlineData("select = \"bic\"\nfactors = 3\nlags = 0\nfactor_lags = 3", "constant|factor 1|factor 1 (t-1)")]
    [InlineData("select = \"bic\"\nfactors = 1\nlags = 3\nfactor_lags = 3", "constant|toy/y|factor 1|factor 1 (t-1)")]
    public void Selection_finds_the_form_that_was_simulated(string settings, string terms)
    {
        var (lab, _) = Economy((f, _, t, noise) => f[t - 1] + f[t - 2] + 0.7 * noise);

        var tables = Explain(lab, "di", settings);

        Assert.Equal(terms.Split('|'), tables["contributions"].Rows.Select(row => row[0]));
    }

    [Theory]
    [InlineData("factors = 2\nstack = 1", 0.3)]
    [InlineData("factors = 1\nfactor_lags = 2\nbinary = true", 0.8)]
    public void Stacked_and_binary_panels_recover_the_factors_effect(string settings, double tolerance)
    {
        var (lab, f) = Economy((f, _, t, noise) => f[t - 1] + f[t - 2] + 0.1 * noise);

        var forecast = Run(lab, "di", "lags = 0\n" + settings);

        Assert.Equal(f[^1] + f[^2], forecast.Result.Value, tolerance);
    }

    [Fact]
    public void The_threshold_model_finds_the_delay_and_rejects_linearity()
    {
        var (lab, f) = Economy((f, y, t, noise) => (y[t - 2] <= 0 ? 2 + f[t - 1] : -2 - f[t - 1]) + 0.2 * noise);
        var y = lab.Everything.Find(lab.Everything.Resolve("y", "toy"))!.Cells;

        var tables = Explain(lab, "threshold-di", "draws = 199");

        Assert.Contains("short difference at delay 2", tables["regimes"].Notes[0].English);
        Assert.Equal(0.0, tables["threshold-test"].Rows[^1][^1]);
        Assert.Equal(y[^2] <= 0 ? 2 + f[^1] : -2 - f[^1], Total(tables), 0.3);
    }

    [Fact]
    public void The_Markov_model_finds_the_regimes_and_their_durations_despite_a_declared_outlier()
    {
        var (lab, f) = Economy(
            (f, _, t, noise) => (t % 25 < 5 ? -3 : 1) + f[t - 1] + 0.3 * noise + (t == 120 ? 80 : 0)
        );

        var tables = Explain(lab, "markov-di", "interventions = [\"1997-01\", \"2030-01\"]");

        var durations = tables["regimes"].Rows.Single(row => row[0] is "expected duration");
        Assert.Equal(5, (double)durations[1], 0.5);
        Assert.Equal(20, (double)durations[2], 2.0);

        var wasLow = Enumerable.Range(1, Months - 1).Select(month => month % 25 < 5);
        var isFoundLow = tables["regime-probabilities"].Rows.Select(row => (double)row[3] > 0.5);
        Assert.Equal(wasLow, isFoundLow);
        Assert.Equal(0.8 + f[^1], Total(tables), 0.3);
    }

    [Fact]
    public void The_time_varying_model_follows_a_slope_that_drifts()
    {
        var (lab, f) = Economy((f, _, t, noise) => (4.0 * t / Months - 2) * f[t - 1] + 0.2 * noise);

        var tables = Explain(lab, "tvp-di", "coefficients = \"random-walk\"");

        Assert.Equal(2 * f[^1], Total(tables), 0.4);
    }

    private static double Total(Dictionary<string, Table> tables) =>
        tables["contributions"].Rows.Sum(row => (double)row[^1]);

    private static ForecastRecorded Run(Lab lab, string kind, string settings) =>
        Assert.Single(lab.Run(ToyEconomy.Head() + ToyEconomy.Model(kind, settings)));

    /// <summary>The tables that explain the forecast, whose contributions must add up to it.</summary>
    private static Dictionary<string, Table> Explain(Lab lab, string kind, string settings)
    {
        var forecast = Run(lab, kind, settings);
        Assert.Null(forecast.Result.Failure);

        var tables = lab.Explain(forecast).Tables.ToDictionary(table => table.Name);
        Assert.Equal(forecast.Result.Value, Total(tables), 1e-12);
        return tables;
    }

    /// <summary>Forty series with one factor, to April 2020, and a target that follows the rule.</summary>
    private static (Lab Lab, double[] Factor) Economy(TargetRule target)
    {
        var rng = new Rng(11);
        double[] f = [.. Enumerable.Range(0, Months - 2).Select(_ => rng.NextNormal()), 0.5, 1];
        var y = new double[Months];
        for (var t = 2; t < Months; t++)
            y[t] = target(f, y, t, rng.NextNormal());

        // The first two rows have no past, so they take values that the third could have had.
        double[] opening = [target(f, y, 2, noise: 0), target(f, y, 2, noise: 1)];
        opening.CopyTo(y, 0);

        List<SeriesStatement> series = [Lab.Series("y", "1987-01", y)];
        for (var k = 0; k < 40; k++)
            series.Add(Lab.Series($"x{k}", "1987-01", Array.ConvertAll(f, value => value + 0.5 * rng.NextNormal())));

        return (new Lab().Publish("toy", "2020-05-15", [.. series]), f);
    }
}
