using Archive.Core;
using Archive.Econometrics.Numerics;

namespace Archive.Experiments.Tests.Analyses;

public class ModellingAnalysesTests
{
    [Fact] // Mean 100 and seasons +3, -1, -4, +2 from the first quarter, in a series that starts in the third.
    public void Seasonal_factors_are_numbered_by_the_calendar()
    {
        var report = Ask.Holding(
                Lab.Series(
                    "s",
                    "2000-Q3",
                    [.. Enumerable.Repeat<double[]>([96, 102, 103, 99], 4).SelectMany(year => year)]
                )
            )
            .Analyse("seasonal s");
        Assert.Equal(["1 3", "2 -1", "3 -4", "4 2"], report.Named("factors").Lines("season", "factor"));
        Assert.All(report.Tables[0].Numbers("value"), value => Assert.Equal(100, value, 1e-12));
    }

    [Theory]
    [InlineData("disaggregate gdp x1 aggregation=sum", 1)]
    [InlineData("disaggregate gdp x1 x2 method=fernandez", 3)]
    [InlineData("disaggregate gdp x1 method=denton-additive", 3)]
    [InlineData("disaggregate gdp method=denton", 3)]
    public void Disaggregated_months_add_up_to_their_quarters(string line, int divisor)
    {
        var lab = ToyEconomy.Lab2020();
        var months = lab.Analyse(line).Tables[0].Numbers("value");
        Assert.All(lab.Everything.Find(new("toy", "gdp")).Rows().Index(), quarter =>
            Assert.Equal(quarter.Item.Value, months.Skip(3 * quarter.Index).Take(3).Sum() / divisor, 1e-9)
        );
    }

    [Fact]
    public void Interpolated_days_average_to_each_month_and_run_on_with_the_covariate()
    {
        var rng = new Rng(1);
        double[] months = Ask.Walk(rng, 24, 0.5);
        var days = Ask.Holding(Lab.Series("m", "2022-01", months), Lab.Series("d", "2022-01-20", Ask.Walk(rng, 725)))
            .Analyse("interpolate m d")
            .Tables[0];
        var byMonth = days.Lines("period")
            .Zip(days.Numbers("value"))
            .GroupBy(day => day.First[..7], day => day.Second)
            .ToList();
        Assert.Equal(("2022-02", "2024-01"), (byMonth[0].Key, byMonth[^1].Key));
        Assert.All(months[1..].Zip(byMonth), month => Assert.Equal(month.First, month.Second.Average(), 1e-8));
    }

    [Fact] // short(t + 1) = 2 long(t), but for a little noise.
    public void Backcasting_restores_the_hidden_start_as_an_analysis_and_as_a_step()
    {
        var rng = new Rng(2);
        double[] lengthy = [.. Ask.Walk(rng, 100, 0.8).Select(value => value + 20)],
            truth = [40, .. lengthy[..^1].Select(value => 2 * value + 0.01 * rng.NextNormal())];
        var lab = Ask.Holding(Lab.Series("long", "2000-01", lengthy), Lab.Series("short", "2005-01", truth[60..]));
        var step = new Dictionary<string, string> { ["kind"] = "backcast", ["by"] = "long" };
        double[][] filled =
        [
            lab.Analyse("backcast short long").Tables[0].Numbers("value"),
            Analyser
                .Of("seasonal", ["short"], new Dictionary<string, string>(), [step])
                .At(lab.Everything, null, 1)
                .Tables[0]
                .Numbers("original"),
        ];
        Assert.All(filled, values => Assert.InRange(Vectors.Subtract(values, truth)[3..].Max(Math.Abs), 0, 0.05));
    }

    [Fact] // The first doubles each year on average; the second's growth factors 8 and 2 are 2 and 1/2 of their mean.
    public void A_splice_takes_one_series_growth_and_the_others_cycle_as_an_analysis_and_as_a_step()
    {
        var lab = Ask.Holding(Lab.Series("trend", "2000", 10, 11, 40), Lab.Series("cycle", "2000", 1, 8, 16));
        var step = new Dictionary<string, string> { ["kind"] = "splice", ["cycle"] = "cycle" };
        var prepared = Analyser
            .Of("splice", ["trend"], new Dictionary<string, string>(), [step])
            .Specs[0]
            .Recipe.Prepare(new("data", "trend"), new(lab.Everything, null), ownCode: false);
        double[][] spliced =
        [
            lab.Analyse("splice trend cycle").Tables[0].Numbers("value"),
            prepared.Values.Cells.ToArray(),
        ];
        Assert.All(spliced, values => Assert.Equal([10, 40, 40], values.Select(value => Math.Round(value, 9))));
    }

    [Fact]
    public void A_shifted_cointegrated_pair_gives_its_rank_vector_and_shift()
    {
        var rng = new Rng(3);
        double[] trend = Ask.Walk(rng, 240),
            gap = Ask.Walk(rng, 240, 0.4);
        var lab = Ask.Holding(
            Lab.Series("y", "2000-01", [.. trend.Select((value, t) => 2 * value + gap[t] + (t >= 120 ? 30 : 0))]),
            Lab.Series("x", "2000-01", trend)
        );
        var report = lab.Analyse("common-trends y x terms=restricted-constant breaks=2010-01,2030-01 draws=49");
        var relation = report.Named("relations");
        Assert.Equal(["data/y", "data/x", "constant", "shift from 2010-01"], relation.Lines("term"));
        Assert.Equal(-2, relation.Numbers("beta")[1], 0.1);
        Assert.Equal(-30, relation.Numbers("beta")[3], 1.0);
        Assert.Contains(report.Tables[0].Notes, note => note.Contains("2030-01 lies outside"));
        Assert.InRange(
            report.Named("variance").Where("shock", "permanent-1").Where("horizon", "24").Numbers("lower").Min(),
            0.8,
            1
        );
        Assert.Equal(
            ["2010-01 unit root", "2010-01 stationary"],
            lab.Analyse("unit-root y find_shift=true").Tables[0].Where("test", "level-shift").Lines("shift", "verdict")
        );
    }

    [Fact]
    public void A_raw_panel_is_prepared_selected_and_dissected_by_category()
    {
        var rng = new Rng(4);
        var factor = Ask.Walk(rng, 162, 0.3);
        SeriesStatement Level(string name, double loading, int lead, int start = 0, double log = 0) =>
            Lab.Series(
                name,
                TimePeriod.Quarter(1980, 1).Plus(start).ToString(),
                [
                    .. Enumerable
                        .Range(start, 160 - start)
                        .Select(t =>
                            Math.Exp(
                                (log += loading * factor[t + 1 + lead] + 0.4 * rng.NextNormal()) / 100
                                    + (t % 4 == 0 ? 0.05 : 0)
                            )
                        ),
                ]
            );
        IEnumerable<SeriesStatement> Group(string name, double loading, int lead) =>
            Enumerable.Range(0, 8).Select(k => Level($"{name}{k}", loading, lead, 5 * k));
        var lab = Ask.Holding([
            Level("farm", 1, 0),
            .. Group("rain", 1, 1),
            .. Group("debt", -1, -1),
            .. Group("noise", 0, 0),
            Lab.Series("flat", "1980-Q1", new double[160]),
        ]);

        var report = lab.Analyse("gdfm farm * shocks=1 categories=Rain=rain*,Debt=debt*");
        string[] columns = ["n", "counter_cyclical", "lagging", "leading"];
        Assert.Equal(
            ["8 0 0 8", "8 8 8 0"],
            [
                .. report.Tables[0].Where("category", "Rain").Lines(columns),
                .. report.Tables[0].Where("category", "Debt").Lines(columns),
            ]
        );
        Assert.InRange(report.Tables[0].Where("category", "Other").Numbers("commonality")[0], 0, 0.2);
        Assert.Contains(
            "constant",
            Assert.Single(report.Named("left-out").Where("series", "data/flat").Lines("reason"))
        );
        Assert.Equal(
            ["8 8", "8 0"],
            lab.Analyse("select farm rain* noise* categories=A=rain*")
                .Named("selection-by-category")
                .Lines("offered", "lag_1")[..2]
        );
    }

    [Fact]
    public void The_vecm_model_forecasts_the_transformed_target_from_a_partner_that_is_already_published()
    {
        var rng = new Rng(5);
        double[] partner = [.. Ask.Walk(rng, 121).Select(log => 100 * Math.Exp(log / 100))],
            target = [.. partner.Select(level => 2 * level * (1 + 1e-4 * rng.NextNormal()))];
        var lab = new Lab().Publish(
            "data",
            "2010-01-31",
            Lab.Series("y", "2000-01", target[..120]),
            Lab.Series("x", "2000-01", partner),
            Lab.Series("z", "2000-01", Ask.Walk(rng, 120))
        );
        var forecast = Assert.Single(
            lab.Run(
                "name = \"e\"\ntarget = \"data/y\"\ntransform = \"pch\"\norigins = [2010-01-31]\n"
                    + ToyEconomy.Model("vecm", "partners = 1")
            )
        );
        Assert.Equal(100 * (target[120] / target[119] - 1), forecast.Result.Value, 0.04);
    }
}
