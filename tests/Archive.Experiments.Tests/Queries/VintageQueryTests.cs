using Archive.Core;
using Archive.Queries;
using static Archive.Experiments.Tests.Queries.SmallArchive;

namespace Archive.Experiments.Tests.Queries;

/// <summary>The queries that set vintages beside each other: history, vintages, triangle and diff.</summary>
public class VintageQueryTests
{
    [Fact]
    public void A_history_has_a_row_for_each_change_of_a_period()
    {
        var table = HistoryQuery.Run(WithWithdrawal, new("x", TimePeriod.Day(2020, 2, 1)));

        Assert.Equal(
            [
                "2020-03-10T08:30:00Z,2,value",
                "2020-03-10T14:00:00Z,3,value",
                "2020-04-10,,withdrawn",
                "2020-05-10,3,value",
            ],
            table.Lines("published", "value", "state")
        );
    }

    [Fact]
    public void A_history_of_several_periods_is_refused()
    {
        var refusal = Refused(() => HistoryQuery.Run(Rebased, new("x", TimePeriod.Year(2020))));

        Assert.Equal("period.frequency", refusal.Code);
    }

    [Fact]
    public void Each_vintage_counts_what_it_added_revised_and_withdrew()
    {
        var table = VintagesQuery.List(WithWithdrawal, new("x")).ToTable();

        Assert.Equal(["2,0,0", "0,1,0", "0,0,1", "1,1,0"], table.Lines("new", "revised", "withdrawn"));
    }

    [Fact]
    public void A_triangle_has_a_column_for_each_vintage()
    {
        var table = TriangleQuery.Run(WithWithdrawal, new("x"));

        Assert.Equal(["2020-01,1,1,1,", "2020-02,2,3,,3"], table.Lines());
    }

    [Fact]
    public void ALFRED_has_one_vintage_for_each_day()
    {
        var wide = TriangleQuery.Run(WithWithdrawal, new("x") { Layout = "alfred" });
        var intervals = TriangleQuery.Run(WithWithdrawal, new("x") { Layout = "alfred-long" });

        Assert.Equal(["observation_date", "x_20200310", "x_20200410", "x_20200510"], wide.Columns);
        Assert.Equal(
            [
                "2020-01-01,1,2020-03-10,2020-05-09",
                "2020-01-01,,2020-05-10,9999-12-31",
                "2020-02-01,3,2020-03-10,2020-04-09",
                "2020-02-01,3,2020-05-10,9999-12-31",
            ],
            intervals.Lines()
        );
    }

    [Fact]
    public void A_long_triangle_lists_withdrawals_too()
    {
        var table = TriangleQuery.Run(WithWithdrawal, new("x") { Layout = "long" });

        var afterFirstVintage = table.Lines("period", "value", "state")[2..];
        Assert.Equal(
            [
                "2020-01,1,value",
                "2020-02,3,value",
                "2020-01,1,value",
                "2020-02,,withdrawn",
                "2020-01,,missing",
                "2020-02,3,value",
            ],
            afterFirstVintage
        );
    }

    [Fact]
    public void A_diff_lists_what_changed()
    {
        var diff = DiffQuery.Compare(Rebased, new(Moment.Parse("2020-03"), Moment.Parse("2020-04")));

        Assert.Equal(["d/x,2020-02,110,120,10,revised", "d/x,2020-03,,132,,new"], diff.ToTable().Lines());
    }
}
