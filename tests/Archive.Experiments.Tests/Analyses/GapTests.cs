using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests.Analyses;

public class GapTests
{
    [Fact]
    public void A_factor_model_recovers_a_late_start_a_missing_quarter_and_the_factor()
    {
        const int Rows = 180,
            Hidden = 60;
        var rng = new Rng(5);
        var factor = Ask.Walk(rng, Rows, 0.7);
        double[] Noisy(double loading) => [.. factor.Select(value => 3 + loading * value + 0.2 * rng.NextNormal())];
        var late = Noisy(2);
        var monthly = Noisy(1);
        double[] quarterly =
        [
            .. Enumerable
                .Range(1, Rows / 3 - 1)
                .Select(quarter => 3 * quarter + 2)
                .Select(t =>
                    (monthly[t] + 2 * monthly[t - 1] + 3 * monthly[t - 2] + 2 * monthly[t - 3] + monthly[t - 4]) / 3
                ),
        ];
        var lab = Ask.Holding([
            .. Enumerable.Range(1, 5).Select(k => Lab.Series($"x{k}", "2000-01", Noisy(k % 2 == 0 ? 1 : -1))),
            Lab.Series("late", "2005-01", late[Hidden..]),
            Lab.Series("gdp", "2000-Q2", quarterly[..^1]),
            Lab.Series("flat", "2000-01", new double[Rows]),
        ]);

        var report = lab.Analyse("dfm * factors=1 lags=1");
        var filled = report.Named("filled").Where("series", "data/late").Numbers("value");
        Assert.Equal(late[Hidden..], filled[Hidden..]);
        Assert.InRange(
            Vectors.Norm(Vectors.Subtract(filled.AsSpan(0, Hidden), late.AsSpan(0, Hidden))) / Math.Sqrt(Hidden),
            0.1,
            0.4
        );
        Assert.Equal(
            quarterly[^1],
            report.Named("filled").Where("series", "data/gdp").Where("period", "2014-Q4").Numbers("value").Single(),
            0.8
        );
        double[] found = Vectors.Centre(report.Named("factors").Numbers("value")),
            truth = Vectors.Centre(factor);
        Assert.InRange(Math.Abs(Vectors.Dot(found, truth)) / Vectors.Norm(found) / Vectors.Norm(truth), 0.99, 1);
        Assert.Equal(["data/flat"], report.Named("left-out").Lines("series"));
        Assert.Contains("pair_1", lab.Analyse("dfm x1 x2 x3 late factors=1 blocks=pair=x*").Named("loadings").Columns);
    }

    [Fact]
    public void The_fill_step_bridges_short_gaps_and_leaves_long_ones_and_the_edge()
    {
        const double Gap = double.NaN;
        var lab = Ask.Holding(Lab.Series("a", "2000-01", 1, Gap, Gap, 7, Gap, Gap, Gap, 0, Gap));
        var recipe = new Preparation.Recipe(
            Settings.Toml.Parse("prepare = [{ kind = \"fill\", longest = 2 }]", "test.toml")
        );
        var filled = recipe.Prepare(new("data", "a"), new(lab.Everything, "data"), ownCode: false).Values;
        Assert.Equal([1, 3, 5, 7, Gap, Gap, Gap, 0, Gap], filled.Rows().Select(row => row.Value));
    }

    [Fact]
    public void Days_are_averaged_to_the_weeks_of_the_weekly_series_beside_them()
    {
        var rng = new Rng(2);
        var saturday = TimePeriod.Containing(new(2020, 1, 4), Frequency.Weekly);
        var weekly = new ObservationsBuilder(Frequency.Weekly);
        foreach (var (week, value) in Ask.Walk(rng, 40).Index())
            weekly.TrySet(saturday.Plus(week), value);
        var lab = Ask.Holding(Lab.Series("daily", "2019-12-29", Ask.Walk(rng, 280)), new("weekly", weekly.Build()));
        Assert.StartsWith("2020-01-04 to 2020-10-03", lab.Analyse("cointegration daily weekly").Tables[0].Notes[0]);
    }
}
