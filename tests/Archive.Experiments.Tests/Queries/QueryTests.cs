using Archive.Core;
using Archive.Econometrics.Numerics;
using Archive.Queries;
using Archive.Queries.Contracts;
using static Archive.Experiments.Tests.Queries.SmallArchive;

namespace Archive.Experiments.Tests.Queries;

public class QueryTests
{
    // The third vintage only repeats the second, and the fourth is rebased to a half.
    private static readonly InformationSet Rebased = new MemoryLedger()
        .Publish("2020-03-10", "2020-01", 100, 110)
        .Publish("2020-04-10", "2020-01", 100, 120, 132)
        .Publish("2020-04-20", "2020-01", 100, 120, 132)
        .Publish("2020-05-10", "2020-01", 50, 60, 63, 63)
        .Everything;

    private static readonly InformationSet Withdrawn = new MemoryLedger()
        .Publish("2020-03-10T08:30Z", "2020-01", 1, 2)
        .Publish("2020-03-10T14:00Z", "2020-01", 1, 3)
        .Publish("2020-04-10", "2020-01", 1)
        .Publish("2020-05-10", "2020-01", double.NaN, 3)
        .Everything;

    [Fact]
    public void A_period_has_one_row_as_of_each_day_and_none_before_its_release()
    {
        var gdp = new MemoryLedger()
            .Publish("2013-12-20", "2013-Q3", 16912.9)
            .Publish("2014-01-30", "2013-Q3", 16912.9, 17102.5)
            .Publish("2014-02-28", "2013-Q3", 16912.9, 17080.7);
        string[] AsOf(string day) =>
            GetQuery
                .Run(
                    gdp.Everything,
                    new()
                    {
                        Series = ["x"],
                        AsOf = Moment.Parse(day),
                        From = TimePeriod.Quarter(2013, 4),
                    }
                )
                .Lines();
        Assert.Equal(["d/x,2013-Q4,17102.5"], AsOf("2014-02-27"));
        Assert.Equal(["d/x,2013-Q4,17080.7"], AsOf("2014-02-28"));
        Assert.Empty(AsOf("2014-01-29"));
    }

    [Fact]
    public void Asking_before_the_first_vintage_says_when_the_archive_starts() =>
        Assert.Contains(
            "starts later than 1989-12-31: its first vintage of d/x was published 2020-03-10",
            Refused(() => GetQuery.Run(Rebased, new() { AsOf = Moment.Parse("1989") })).Cause
        );

    [Fact]
    public void A_value_in_the_first_vintage_is_not_passed_off_as_a_first_release()
    {
        var table = GetQuery.Run(Rebased, new() { Release = "first" });
        Assert.Equal(
            ["2020-01,100,true", "2020-02,110,false", "2020-03,132,false", "2020-04,63,false"],
            table.Lines("period", "value", "back_history")
        );
        Assert.Contains("need not be the first release", Assert.Single(table.Notes));
    }

    [Fact]
    public void A_series_that_is_extended_backwards_gains_history_and_no_first_releases() =>
        Assert.Equal(
            ["2020-01,true", "2020-02,false", "2020-03,false"],
            GetQuery
                .Run(
                    new MemoryLedger()
                        .Publish("2020-03-10", "2020-02", 2)
                        .Publish("2020-04-10", "2020-01", 1, 2, 3)
                        .Everything,
                    new() { Release = "1" }
                )
                .Lines("period", "back_history")
        );

    [Fact]
    public void A_hole_in_the_vintages_is_pointed_out() =>
        Assert.Contains(
            "1, from 2020-02",
            Assert.Single(
                GetQuery
                    .Run(
                        new MemoryLedger()
                            .Publish("2020-02-10", "2020-01", 1)
                            .Publish("2020-04-10", "2020-01", 1, 2, 3)
                            .Everything,
                        new() { Release = "first" }
                    )
                    .Notes
            )
        );

    [Theory]
    [InlineData("2", "100,120,63")]
    [InlineData("third", "50,60")]
    [InlineData("latest", "50,60,63,63")]
    [InlineData("2m", "100,120")]
    public void Releases_are_counted_over_the_vintages_that_change_something(string release, string values) =>
        Assert.Equal(values, string.Join(',', GetQuery.Run(Rebased, new() { Release = release }).Lines("value")));

    [Fact]
    public void Growth_is_computed_inside_one_vintage_so_a_rebasing_makes_no_jump() =>
        Assert.Equal(
            ["2020-02,10", "2020-03,10", "2020-04,0"],
            GetQuery.Run(Rebased, new() { Release = "1", Shape = Shape.Of("pch") }).Lines("period", "value")
        );

    [Fact]
    public void A_quarter_is_first_released_with_its_last_month() =>
        Assert.Equal(
            ["2020-Q1,352,2020-04-10"],
            GetQuery
                .Run(Rebased, new() { Release = "first", Shape = Shape.Of(null, "q", "sum") })
                .Lines("period", "value", "published")
        );

    [Fact]
    public void Missing_is_an_empty_value_and_withdrawn_is_no_row()
    {
        Assert.Equal(["d/x,2020-01,1"], GetQuery.Run(Withdrawn, new() { AsOf = Moment.Parse("2020-04-30") }).Lines());
        Assert.Equal(["d/x,2020-01,", "d/x,2020-02,3"], GetQuery.Run(Withdrawn, new()).Lines());
        Assert.Equal(
            [
                "2020-03-10T08:30:00Z,2,value",
                "2020-03-10T14:00:00Z,3,value",
                "2020-04-10,,withdrawn",
                "2020-05-10,3,value",
            ],
            HistoryQuery.Run(Withdrawn, new("x", TimePeriod.Day(2020, 2, 1))).Lines("published", "value", "state")
        );
        Assert.Equal(
            ["2,0,0", "0,1,0", "0,0,1", "1,1,0"],
            VintagesQuery.Run(Withdrawn, new("x")).Lines("new", "revised", "withdrawn")
        );
    }

    [Fact]
    public void Simulated_times_are_labelled() =>
        Assert.Contains(
            "pseudo-real-time",
            Assert.Single(
                GetQuery
                    .Run(new MemoryLedger().Publish("x", Basis.Simulated, "2020-02-10", "2020-01", 1).Everything, new())
                    .Notes
            )
        );

    [Fact]
    public void Wide_layouts_put_series_side_by_side()
    {
        var both = new MemoryLedger()
            .Publish("2020-05-10", "2020-02", 1, 2)
            .Publish("y", Basis.Stated, "2020-05-10", "2020-Q1", 7)
            .Everything;
        Assert.Equal(
            ["2020-02,1,", "2020-03,2,", "2020-Q1,,7"],
            GetQuery.Run(both, new() { Wide = true }).Lines("period", "x", "y")
        );
        Assert.Equal(
            ["Transform:,1", "2/1/2020,1", "3/1/2020,2"],
            GetQuery.Run(both, new() { Series = ["x"], Layout = "fred-md" }).Lines("sasdate", "x")
        );
        Assert.Equal(
            ["factors,1", "transform,1", "3/1/2020,7"],
            GetQuery.Run(both, new() { Series = ["y"], Layout = "fred-md" }).Lines()
        );
        Assert.Equal("layout.frequency", Refused(() => GetQuery.Run(both, new() { Layout = "fred-md" })).Code);
        Assert.Equal(
            ["d/y,quarterly,2020-Q1,2020-Q1,1"],
            SeriesQuery
                .Run(both, new() { Text = "Y" })
                .Lines("series", "frequency", "first_period", "last_period", "vintages")
        );
    }

    [Fact]
    public void A_triangle_has_a_column_for_each_vintage_and_ALFRED_one_for_each_day()
    {
        Assert.Equal(["2020-01,1,1,1,", "2020-02,2,3,,3"], TriangleQuery.Run(Withdrawn, new("x")).Lines());
        Assert.Equal(
            ["observation_date", "x_20200310", "x_20200410", "x_20200510"],
            TriangleQuery.Run(Withdrawn, new("x") { Layout = "alfred" }).Columns
        );
        Assert.Equal(
            [
                "2020-01-01,1,2020-03-10,2020-05-09",
                "2020-01-01,,2020-05-10,9999-12-31",
                "2020-02-01,3,2020-03-10,2020-04-09",
                "2020-02-01,3,2020-05-10,9999-12-31",
            ],
            TriangleQuery.Run(Withdrawn, new("x") { Layout = "alfred-long" }).Lines()
        );
    }

    [Fact]
    public void A_long_triangle_lists_withdrawals_too() =>
        Assert.Equal(
            [
                "2020-01,1,value",
                "2020-02,3,value",
                "2020-01,1,value",
                "2020-02,,withdrawn",
                "2020-01,,missing",
                "2020-02,3,value",
            ],
            TriangleQuery.Run(Withdrawn, new("x") { Layout = "long" }).Lines("period", "value", "state")[2..]
        );

    [Fact]
    public void A_diff_lists_what_changed() =>
        Assert.Equal(
            ["d/x,2020-02,110,120,10,revised", "d/x,2020-03,,132,,new"],
            DiffQuery.Run(Rebased, new(Moment.Parse("2020-03"), Moment.Parse("2020-04"))).Lines()
        );

    [Fact] // Exact: February grows 10 and then 20, March 10 and then 5; April has had no chance to be revised.
    public void Revisions_are_summed_up() =>
        Assert.Equal(
            ["2,2.5,7.5,-5,10,0,30.5"],
            RevisionsQuery
                .Run(Rebased, new() { Shape = Shape.Of("pch") })
                .Tables[0]
                .Lines("n", "mean", "mean_abs", "min", "max", "sign_changes", "days_to_settle")
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void News_and_noise_are_told_apart(bool isNews)
    {
        var rng = new Rng(5);
        var draws = Enumerable.Range(0, 200).Select(_ => (Signal: rng.NextNormal(), Extra: rng.NextNormal())).ToArray();
        var ledger = new MemoryLedger();
        for (var t = 0; t < draws.Length; t++)
            ledger.Publish(
                TimePeriod.Month(2000, 2).Plus(t).ToString(),
                "2000-01",
                [.. draws[..(t + 1)].Select((draw, i) => draw.Signal + (i < t == isNews ? draw.Extra : 0))]
            );
        var table = RevisionsQuery.Run(ledger.Everything, new()).Tables[0];
        Assert.True(table.Number(0, isNews ? "news_p" : "noise_p") > 0.01);
        Assert.True(table.Number(0, isNews ? "noise_p" : "news_p") < 1e-6);
        Assert.Equal(isNews ? 0.5 : -0.5, table.Number(0, isNews ? "noise_slope" : "news_slope"), 0.12);
    }

    [Fact]
    public void Misspellings_are_refused_with_the_nearest_word()
    {
        Assert.Equal("Did you mean 'latest'?", Refused(() => GetQuery.Run(Rebased, new() { Release = "lates" })).Mend);
        Assert.Equal("release.unknown", Refused(() => GetQuery.Run(Rebased, new() { Release = "0" })).Code);
        Assert.Equal("Did you mean 'd'?", Refused(() => GetQuery.Run(Rebased, new() { Dataset = "e" })).Mend);
        Assert.Equal(
            "period.frequency",
            Refused(() => HistoryQuery.Run(Rebased, new("x", TimePeriod.Year(2020)))).Code
        );
    }
}
