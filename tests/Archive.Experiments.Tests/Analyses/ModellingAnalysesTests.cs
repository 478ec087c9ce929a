using Archive.Core;
using Archive.Econometrics.Numerics;
using static Archive.Experiments.Tests.Analyses.SyntheticSeries;

namespace Archive.Experiments.Tests.Analyses;

public class ModellingAnalysesTests
{
    [Fact] // Mean 100 and seasons +3, -1, -4, +2 from the first quarter, in a series that starts in the third.
    public void Seasonal_factors_are_numbered_by_the_calendar()
    {
        var values = Enumerable.Repeat<double[]>([96, 102, 103, 99], 4).SelectMany(year => year).ToArray();
        var lab = AnalysisRunner.LabWith(Lab.Series("s", "2000-Q3", values));

        var report = lab.Analyse("seasonal s");

        var adjusted = report.Tables[0].Numbers("value");
        Assert.Equal(["1 3", "2 -1", "3 -4", "4 2"], report.Named("factors").Lines("season", "factor"));
        Assert.Equal(values.Length, adjusted.Length);
        Assert.All(adjusted, value => Assert.Equal(100, value, 1e-12));
    }

    [Theory]
    [InlineData("disaggregate gdp x1 aggregation=sum", 1)]
    [InlineData("disaggregate gdp x1 x2 method=fernandez", 3)]
    [InlineData("disaggregate gdp x1 method=denton-additive", 3)]
    [InlineData("disaggregate gdp method=denton", 3)]
    public void Disaggregated_months_add_up_to_their_quarters(string line, int divisor)
    {
        var lab = ToyEconomy.Lab2020();
        var quarters = lab.Everything.Find(new("toy", "gdp")).Rows().Select(row => row.Value).ToArray();

        var months = lab.Analyse(line).Tables[0].Numbers("value");

        var totals = months.Chunk(3).Select(quarter => quarter.Sum()).ToArray();
        Assert.NotEmpty(quarters);
        Assert.All(quarters, (quarter, index) => Assert.Equal(quarter, totals[index] / divisor, 1e-9));
    }

    [Fact]
    public void Interpolated_days_average_to_each_month_and_run_on_with_the_covariate()
    {
        var rng = new Rng(1);
        var months = Walk(rng, 24, 0.5);
        var covariate = Walk(rng, 725);
        var lab = AnalysisRunner.LabWith(Lab.Series("m", "2022-01", months), Lab.Series("d", "2022-01-20", covariate));

        var table = lab.Analyse("interpolate m d").Tables[0];

        var days = table.Lines("period").Zip(table.Numbers("value"), (day, value) => (Month: day[..7], Value: value));
        var byMonth = days.GroupBy(day => day.Month, day => day.Value).ToList();
        Assert.Equal("2022-02", byMonth[0].Key);
        Assert.Equal("2024-01", byMonth[^1].Key);
        Assert.All(months[1..], (month, index) => Assert.Equal(month, byMonth[index].Average(), 1e-8));
    }

    [Fact] // short(t + 1) = 2 long(t), but for a little noise.
    public void Backcasting_restores_the_hidden_start_as_an_analysis_and_as_a_step()
    {
        var rng = new Rng(2);
        double[] lengthy = [.. Walk(rng, 100, 0.8).Select(value => value + 20)];
        double[] truth = [40, .. lengthy[..^1].Select(value => 2 * value + 0.01 * rng.NextNormal())];
        var lab = AnalysisRunner.LabWith(
            Lab.Series("long", "2000-01", lengthy),
            Lab.Series("short", "2005-01", truth[60..])
        );
        var step = new Dictionary<string, string> { ["kind"] = "backcast", ["by"] = "long" };
        var withStep = Analyser.Of("seasonal", ["short"], new Dictionary<string, string>(), [step]);

        var byAnalysis = lab.Analyse("backcast short long").Tables[0].Numbers("value");
        var byStep = withStep.RunAsOf(lab.Everything, null, threads: 1).Tables[0].Numbers("original");

        Assert.InRange(MaxError(byAnalysis), 0, 0.05);
        Assert.InRange(MaxError(byStep), 0, 0.05);

        double MaxError(double[] values) => Vectors.Subtract(values, truth)[3..].Max(Math.Abs);
    }

    [Fact] // The first doubles each year on average; the second's growth factors 8 and 2 are 2 and 1/2 of their mean.
    public void A_splice_takes_one_series_growth_and_the_others_cycle_as_an_analysis_and_as_a_step()
    {
        var lab = AnalysisRunner.LabWith(
            Lab.Series("trend", "2000", 10, 11, 40),
            Lab.Series("cycle", "2000", 1, 8, 16)
        );
        var step = new Dictionary<string, string> { ["kind"] = "splice", ["cycle"] = "cycle" };
        var recipe = Analyser.Of("splice", ["trend"], new Dictionary<string, string>(), [step]).Specs[0].Recipe;

        var byAnalysis = lab.Analyse("splice trend cycle").Tables[0].Numbers("value");
        var prepared = recipe.Prepare(new("data", "trend"), new(lab.Everything, null), ownCode: false);

        var byStep = prepared.Values.Cells.ToArray();
        Assert.Equal([10, 40, 40], byAnalysis.Select(value => Math.Round(value, 9)));
        Assert.Equal([10, 40, 40], byStep.Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void A_shifted_cointegrated_pair_gives_its_rank_vector_and_shift()
    {
        var lab = ShiftedCointegratedPair();

        var report = lab.Analyse("common-trends y x terms=restricted-constant breaks=2010-01,2030-01 draws=49");

        var relation = report.Named("relations");
        Assert.Equal(["data/y", "data/x", "constant", "shift from 2010-01"], relation.Lines("term"));
        Assert.Equal(-2, relation.Numbers("beta")[1], 0.1);
        Assert.Equal(-30, relation.Numbers("beta")[3], 1.0);
        Assert.Contains(report.Tables[0].Notes, note => note.English.Contains("2030-01 lies outside"));

        var permanentShare = report.Named("variance").Where("shock", "permanent-1").Where("horizon", "24");
        Assert.InRange(permanentShare.Numbers("lower").Min(), 0.8, 1);
    }

    [Fact]
    public void The_unit_root_test_finds_a_level_shift()
    {
        var lab = ShiftedCointegratedPair();

        var tests = lab.Analyse("unit-root y find_shift=true").Tables[0];

        var verdicts = tests.Where("test", "level-shift").Lines("shift", "verdict");
        Assert.Equal(["2010-01 unit root", "2010-01 stationary"], verdicts);
    }

    [Fact]
    public void A_raw_panel_is_prepared_and_dissected_by_category()
    {
        var lab = RawPanel();

        var report = lab.Analyse("gdfm farm * shocks=1 categories=Rain=rain*,Debt=debt*");

        var categories = report.Tables[0];
        string[] columns = ["n", "counter_cyclical", "lagging", "leading"];
        Assert.Equal(["8 0 0 8"], categories.Where("category", "Rain").Lines(columns));
        Assert.Equal(["8 8 8 0"], categories.Where("category", "Debt").Lines(columns));
        Assert.InRange(categories.Where("category", "Other").Numbers("commonality")[0], 0, 0.2);

        var reason = Assert.Single(report.Named("left-out").Where("series", "data/flat").Lines("reason"));
        Assert.Contains("constant", reason);
    }

    [Fact]
    public void A_raw_panel_is_selected_by_category()
    {
        var lab = RawPanel();

        var selection = lab.Analyse("select farm rain* noise* categories=A=rain*").Named("selection-by-category");

        Assert.Equal(["8 8", "8 0"], selection.Lines("offered", "lag_1")[..2]);
    }

    [Fact]
    public void The_vecm_model_forecasts_the_transformed_target_from_a_partner_that_is_already_published()
    {
        var rng = new Rng(5);
        double[] partner = [.. Walk(rng, 121).Select(log => 100 * Math.Exp(log / 100))];
        double[] target = [.. partner.Select(level => 2 * level * (1 + 1e-4 * rng.NextNormal()))];
        var lab = new Lab().Publish(
            "data",
            "2010-01-31",
            Lab.Series("y", "2000-01", target[..120]),
            Lab.Series("x", "2000-01", partner),
            Lab.Series("z", "2000-01", Walk(rng, 120))
        );
        const string Head = "name = \"e\"\ntarget = \"data/y\"\ntransform = \"pch\"\norigins = [2010-01-31]\n";

        var forecasts = lab.Run(Head + ToyEconomy.Model("vecm", "partners = 1"));

        var forecast = Assert.Single(forecasts);
        Assert.Equal(100 * (target[120] / target[119] - 1), forecast.Result.Value, 0.04);
    }

    /// <summary>y is twice the random walk x, plus a stationary gap, plus 30 from 2010-01 on.</summary>
    private static Lab ShiftedCointegratedPair()
    {
        var rng = new Rng(3);
        var trend = Walk(rng, 240);
        var gap = Walk(rng, 240, 0.4);
        double[] shifted = [.. trend.Select((value, t) => 2 * value + gap[t] + (t >= 120 ? 30 : 0))];

        return AnalysisRunner.LabWith(Lab.Series("y", "2000-01", shifted), Lab.Series("x", "2000-01", trend));
    }

    /// <summary>
    /// Seasonal quarterly levels with ragged starts. Rain leads farm by a quarter, debt lags it with the opposite sign,
    /// and noise is unrelated.
    /// </summary>
    private static Lab RawPanel()
    {
        const int Rows = 160;
        var rng = new Rng(4);
        var factor = Walk(rng, Rows + 2, 0.3);

        return AnalysisRunner.LabWith([
            Level("farm", loading: 1, lead: 0, start: 0),
            .. Group("rain", loading: 1, lead: 1),
            .. Group("debt", loading: -1, lead: -1),
            .. Group("noise", loading: 0, lead: 0),
            Lab.Series("flat", "1980-Q1", new double[Rows]),
        ]);

        IEnumerable<SeriesStatement> Group(string name, double loading, int lead) =>
            Enumerable.Range(0, 8).Select(k => Level($"{name}{k}", loading, lead, start: 5 * k));

        SeriesStatement Level(string name, double loading, int lead, int start)
        {
            var levels = new List<double>();
            var log = 0.0;
            for (var t = start; t < Rows; t++)
            {
                log += loading * factor[t + 1 + lead] + 0.4 * rng.NextNormal();
                var season = t % 4 == 0 ? 0.05 : 0;
                levels.Add(Math.Exp(log / 100 + season));
            }

            return Lab.Series(name, TimePeriod.Quarter(1980, 1).Plus(start).ToString(), [.. levels]);
        }
    }
}
