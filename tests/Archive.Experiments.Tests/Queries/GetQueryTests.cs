using Archive.Core;
using Archive.Queries;
using Archive.Queries.Contracts;
using static Archive.Experiments.Tests.Queries.SmallArchive;

namespace Archive.Experiments.Tests.Queries;

public class GetQueryTests
{
    private static readonly InformationSet MonthsAndQuarter = new MemoryLedger()
        .Publish("2020-05-10", "2020-02", 1, 2)
        .Publish("y", Basis.Stated, "2020-05-10", "2020-Q1", 7)
        .Everything;

    [Theory]
    [InlineData("2014-02-27", new[] { "d/x,2013-Q4,17102.5" })]
    [InlineData("2014-02-28", new[] { "d/x,2013-Q4,17080.7" })]
    [InlineData("2014-01-29", new string[0])]
    public void A_period_has_one_row_as_of_each_day_and_none_before_its_release(string day, string[] expected)
    {
        var gdp = new MemoryLedger()
            .Publish("2013-12-20", "2013-Q3", 16912.9)
            .Publish("2014-01-30", "2013-Q3", 16912.9, 17102.5)
            .Publish("2014-02-28", "2013-Q3", 16912.9, 17080.7);
        var request = new GetRequest
        {
            Series = ["x"],
            AsOf = Moment.Parse(day),
            From = TimePeriod.Quarter(2013, 4),
        };

        var table = GetQuery.Run(gdp.Everything, request);

        Assert.Equal(expected, table.Lines());
    }

    [Fact]
    public void Asking_before_the_first_vintage_says_when_the_archive_starts()
    {
        var refusal = Refused(() => GetQuery.Run(Rebased, new() { AsOf = Moment.Parse("1989") }));

        Assert.Contains(
            "starts later than 1989-12-31: its first vintage of d/x was published 2020-03-10",
            refusal.Cause
        );
    }

    [Fact]
    public void A_value_in_the_first_vintage_is_not_passed_off_as_a_first_release()
    {
        var table = GetQuery.Run(Rebased, new() { Release = "first" });

        Assert.Equal(
            ["2020-01,100,true", "2020-02,110,false", "2020-03,132,false", "2020-04,63,false"],
            table.Lines("period", "value", "back_history")
        );
        Assert.Contains("need not be the first release", Assert.Single(table.Notes).English);
    }

    [Fact]
    public void A_series_that_is_extended_backwards_gains_history_and_no_first_releases()
    {
        var ledger = new MemoryLedger().Publish("2020-03-10", "2020-02", 2).Publish("2020-04-10", "2020-01", 1, 2, 3);

        var table = GetQuery.Run(ledger.Everything, new() { Release = "1" });

        Assert.Equal(["2020-01,true", "2020-02,false", "2020-03,false"], table.Lines("period", "back_history"));
    }

    [Fact]
    public void A_hole_in_the_vintages_is_pointed_out()
    {
        var ledger = new MemoryLedger().Publish("2020-02-10", "2020-01", 1).Publish("2020-04-10", "2020-01", 1, 2, 3);

        var table = GetQuery.Run(ledger.Everything, new() { Release = "first" });

        Assert.Contains("1, from 2020-02", Assert.Single(table.Notes).English);
    }

    [Theory]
    [InlineData("2", "100,120,63")]
    [InlineData("third", "50,60")]
    [InlineData("latest", "50,60,63,63")]
    [InlineData("2m", "100,120")]
    public void Releases_are_counted_over_the_vintages_that_change_something(string release, string values)
    {
        var table = GetQuery.Run(Rebased, new() { Release = release });

        Assert.Equal(values, string.Join(',', table.Lines("value")));
    }

    [Fact]
    public void Growth_is_computed_inside_one_vintage_so_a_rebasing_makes_no_jump()
    {
        var table = GetQuery.Run(Rebased, new() { Release = "1", Shape = Shape.Of("pch") });

        Assert.Equal(["2020-02,10", "2020-03,10", "2020-04,0"], table.Lines("period", "value"));
    }

    [Fact]
    public void A_quarter_is_first_released_with_its_last_month()
    {
        var table = GetQuery.Run(Rebased, new() { Release = "first", Shape = Shape.Of(null, "q", "sum") });

        Assert.Equal(["2020-Q1,352,2020-04-10"], table.Lines("period", "value", "published"));
    }

    [Fact]
    public void Missing_is_an_empty_value_and_withdrawn_is_no_row()
    {
        var whileWithdrawn = GetQuery.Run(WithWithdrawal, new() { AsOf = Moment.Parse("2020-04-30") });
        var latest = GetQuery.Run(WithWithdrawal, new());

        Assert.Equal(["d/x,2020-01,1"], whileWithdrawn.Lines());
        Assert.Equal(["d/x,2020-01,", "d/x,2020-02,3"], latest.Lines());
    }

    [Fact]
    public void Simulated_times_are_labelled()
    {
        var ledger = new MemoryLedger().Publish("x", Basis.Simulated, "2020-02-10", "2020-01", 1);

        var table = GetQuery.Run(ledger.Everything, new());

        Assert.Contains("pseudo-real-time", Assert.Single(table.Notes).English);
    }

    [Fact]
    public void The_wide_layout_puts_series_side_by_side()
    {
        var table = GetQuery.Run(MonthsAndQuarter, new() { Wide = true });

        Assert.Equal(["2020-02,1,", "2020-03,2,", "2020-Q1,,7"], table.Lines("period", "x", "y"));
    }

    [Fact]
    public void The_FRED_MD_layout_holds_months_or_quarters_and_not_both()
    {
        var months = GetQuery.Run(MonthsAndQuarter, new() { Series = ["x"], Layout = "fred-md" });
        var quarters = GetQuery.Run(MonthsAndQuarter, new() { Series = ["y"], Layout = "fred-md" });
        var both = Refused(() => GetQuery.Run(MonthsAndQuarter, new() { Layout = "fred-md" }));

        Assert.Equal(["Transform:,1", "2/1/2020,1", "3/1/2020,2"], months.Lines("sasdate", "x"));
        Assert.Equal(["factors,1", "transform,1", "3/1/2020,7"], quarters.Lines());
        Assert.Equal("layout.frequency", both.Code);
    }

    [Fact]
    public void Series_are_found_in_any_letter_case()
    {
        var table = SeriesQuery.Run(MonthsAndQuarter, new() { Text = "Y" });

        Assert.Equal(
            ["d/y,quarterly,2020-Q1,2020-Q1,1"],
            table.Lines("series", "frequency", "first_period", "last_period", "vintages")
        );
    }

    [Fact]
    public void Misspellings_are_refused_with_the_nearest_word()
    {
        Assert.Equal("Did you mean 'latest'?", Refused(() => GetQuery.Run(Rebased, new() { Release = "lates" })).Mend);
        Assert.Equal("release.unknown", Refused(() => GetQuery.Run(Rebased, new() { Release = "0" })).Code);
        Assert.Equal("Did you mean 'd'?", Refused(() => GetQuery.Run(Rebased, new() { Dataset = "e" })).Mend);
    }
}
