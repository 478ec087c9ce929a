using Archive.Core;
using Archive.Econometrics.Numerics;
using static Archive.Experiments.Tests.Analyses.SyntheticSeries;

namespace Archive.Experiments.Tests.Analyses;

public class GapTests
{
    [Fact]
    public void A_factor_model_recovers_a_late_start_a_missing_quarter_and_the_factor()
    {
        const int Rows = 180;
        const int Hidden = 60;
        var rng = new Rng(5);
        var factor = Walk(rng, Rows, 0.7);
        double[] Noisy(double loading) => [.. factor.Select(value => 3 + loading * value + 0.2 * rng.NextNormal())];
        var late = Noisy(2);
        var quarterly = QuarterlyGrowth(Noisy(1));
        var complete = Enumerable.Range(1, 5).Select(k => Lab.Series($"x{k}", "2000-01", Noisy(k % 2 == 0 ? 1 : -1)));
        var lab = AnalysisRunner.LabWith([
            .. complete,
            Lab.Series("late", "2005-01", late[Hidden..]),
            Lab.Series("gdp", "2000-Q2", quarterly[..^1]),
            Lab.Series("flat", "2000-01", new double[Rows]),
        ]);

        var report = lab.Analyse("dfm * factors=1 lags=1");
        var withBlocks = lab.Analyse("dfm x1 x2 x3 late factors=1 blocks=pair=x*");

        var filled = report.Named("filled").Where("series", "data/late").Numbers("value");
        var errors = Vectors.Subtract(filled.AsSpan(0, Hidden), late.AsSpan(0, Hidden));
        Assert.Equal(late[Hidden..], filled[Hidden..]);
        Assert.InRange(Vectors.Norm(errors) / Math.Sqrt(Hidden), 0.1, 0.4);

        var missingQuarter = report.Named("filled").Where("series", "data/gdp").Where("period", "2014-Q4");
        Assert.Equal(quarterly[^1], missingQuarter.Numbers("value").Single(), 0.8);

        var found = report.Named("factors").Numbers("value");
        Assert.InRange(AbsoluteCorrelation(found, factor), 0.99, 1);
        Assert.Equal(["data/flat"], report.Named("left-out").Lines("series"));
        Assert.Contains("pair_1", withBlocks.Named("loadings").Columns);
    }

    [Fact]
    public void The_fill_step_bridges_short_gaps_and_leaves_long_ones_and_the_edge()
    {
        const double Gap = double.NaN;
        var lab = AnalysisRunner.LabWith(Lab.Series("a", "2000-01", 1, Gap, Gap, 7, Gap, Gap, Gap, 0, Gap));
        var settings = Settings.Toml.Parse("prepare = [{ kind = \"fill\", longest = 2 }]", "test.toml");
        var recipe = new Preparation.Recipe(settings);

        var filled = recipe.Prepare(new("data", "a"), new(lab.Everything, "data"), ownCode: false).Values;

        Assert.Equal([1, 3, 5, 7, Gap, Gap, Gap, 0, Gap], filled.Rows().Select(row => row.Value));
    }

    [Fact]
    public void Days_are_averaged_to_the_weeks_of_the_weekly_series_beside_them()
    {
        var rng = new Rng(2);
        var saturday = TimePeriod.Containing(new(2020, 1, 4), Frequency.Weekly);
        var weekly = new ObservationsBuilder(Frequency.Weekly);
        foreach (var (week, value) in Walk(rng, 40).Index())
            weekly.TrySet(saturday.Plus(week), value);
        var lab = AnalysisRunner.LabWith(
            Lab.Series("daily", "2019-12-29", Walk(rng, 280)),
            new("weekly", weekly.Build())
        );

        var table = lab.Analyse("cointegration daily weekly").Tables[0];

        Assert.StartsWith("2020-01-04 to 2020-10-03", table.Notes[0].English);
    }

    /// <summary>Mariano and Murasawa's weights on monthly growth, from the second quarter on.</summary>
    private static double[] QuarterlyGrowth(double[] monthly)
    {
        var quarters = new List<double>();
        for (var t = 5; t < monthly.Length; t += 3)
        {
            var weighted = monthly[t] + 2 * monthly[t - 1] + 3 * monthly[t - 2] + 2 * monthly[t - 3] + monthly[t - 4];
            quarters.Add(weighted / 3);
        }

        return [.. quarters];
    }

    private static double AbsoluteCorrelation(double[] first, double[] second)
    {
        var x = Vectors.Centre(first);
        var y = Vectors.Centre(second);
        return Math.Abs(Vectors.Dot(x, y)) / Vectors.Norm(x) / Vectors.Norm(y);
    }
}
