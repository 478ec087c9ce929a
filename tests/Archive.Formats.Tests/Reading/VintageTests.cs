using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Writers;

namespace Archive.Formats.Tests.Reading;

public sealed class VintageTests
{
    private const string FredMd = "sasdate,A,S&P 500\r\nTransform:,5,2.0\r\n1/1/1959,1.5,10\r\n2/1/1959,2.5,\r\n";

    [Theory]
    [InlineData("")]
    [InlineData(",,\r\n")]
    [InlineData(",,\r\n,,\r\n\r\n")]
    public void Empty_rows_after_FRED_MDs_half_filled_last_month_change_nothing(string tail)
    {
        var imported = Imported.Text(FredMd + tail, name: "1959-03.csv");

        Assert.Equal("A: 1959-01=1.5 1959-02=2.5; S&P 500: 1959-01=10", imported.ShowAll());
        Assert.Equal("2", imported.Metadata("S&P 500")[Metadata.Transformation]);
    }

    [Fact]
    public void FRED_MD_withdraws_the_series_that_it_omits_unless_it_is_partial()
    {
        const string Later = "sasdate,A\nTransform:,5\n1/1/1959,1.5\n";

        var whole = Imported.Text(FredMd, name: "1959-03.csv").And(Later, name: "1959-04.csv");
        var partial = Imported.Text(FredMd, name: "1959-03.csv").And(Later, new() { Partial = true }, "1959-04.csv");

        Assert.Equal("", whole.Show("S&P 500"));
        Assert.Equal("1959-01=10", partial.Show("S&P 500"));
    }

    [Theory]
    [InlineData("2019-01.csv", "data", "2019-01-31")]
    [InlineData("FRED-MD_2024m06.csv", "fred-md", "2024-06-30")]
    [InlineData("fred-qd_2019m1.csv", "fred-qd", "2019-01-31")]
    [InlineData("2025-04-MD.csv", "md", "2025-04-30")]
    [InlineData("gdp_2020Q1.csv", "gdp", "2020-03-31")]
    [InlineData("Preços 20200529 (1).csv", "preços", "2020-05-29")]
    [InlineData("cpi-2020-05-29T1430Z.csv", "cpi", "2020-05-29T14:30:00Z")]
    [InlineData("cpi-2020-05-29T14:30-03:00.csv", "cpi", "2020-05-29T17:30:00Z")]
    [InlineData("cpi_2020-05-29_14-30-05.csv", "cpi", "2020-05-29T14:30:05")]
    [InlineData("cpi 29.05.2020.csv", "cpi", "2020-05-29")]
    [InlineData("cpi_2020-5-3.csv", "cpi", "2020-05-03")]
    [InlineData("cpi_2020-01_2024-12.csv", "cpi", null)]
    [InlineData("tabela1737_v2.csv", "tabela1737", null)]
    [InlineData("current.csv", "current", null)]
    public void A_files_name_gives_its_vintage_and_the_dataset_that_its_vintages_share(
        string name,
        string dataset,
        string? published
    )
    {
        var imported = Imported.Text("year,a\n1990,1\n", name: name);

        var release = Assert.Single(imported.Releases);
        Assert.Equal(dataset, release.Dataset);
        Assert.Equal(published, release.Published?.When.ToString());
    }

    [Fact]
    public void The_content_outranks_the_flag_and_the_flag_the_name()
    {
        var flag = new ImportOptions { Published = Moment.Parse("2021-01-01") };

        var undated = Imported.Text("year,a\n1990,1\n", flag, "2020-05.csv");
        var dated = Imported.Text("year,a,published\n1990,1,2000-01-01\n", flag, "2020-05.csv");

        Assert.Equal(["2021-01-01"], undated.PublicationTimes);
        Assert.Equal(["2000-01-01"], dated.PublicationTimes);
    }

    [Theory]
    [InlineData(false, "2020-01=1")]
    [InlineData(true, "2020-01=1 2020-02=2")]
    public void A_period_that_a_full_release_omits_is_gone_until_it_comes_back(bool isPartial, string between)
    {
        const string Both = "period,a\n2020-01,1\n2020-02,2\n";

        var imported = Imported
            .Text(Both, name: "x-2020-03.csv")
            .And("period,a\n2020-01,1\n", new() { Partial = isPartial }, "x-2020-04.csv")
            .And(Both, name: "x-2020-05.csv");

        Assert.Equal(between, imported.Show("a", "2020-04-30"));
        Assert.Equal("2020-01=1 2020-02=2", imported.Show("a"));
    }

    [Fact]
    public void A_change_log_keeps_times_of_day_withdraws_on_an_empty_value_and_adds_nothing_twice()
    {
        const string Log =
            "series,period,published,value\na,2020-01,2020-03-02T14:00Z,1.1\n"
            + "a,2020-01,2020-03-02T05:30-03:00,1.0\na,2020-02,2020-03-02 08:30:00 UTC,2\n"
            + "a,2020-02,2020-04-01,\na,2020-01,2020-04-01,NA\n";

        var imported = Imported.Text(Log).And(Log);

        Assert.Equal("2020-01=1 2020-02=2", imported.Show("a", "2020-03-02T12:00Z"));
        Assert.Equal("2020-01=1.1 2020-02=2", imported.Show("a", "2020-03-02"));
        Assert.Equal("2020-01=", imported.Show("a", "2020-04-01"));
        Assert.Equal(3, imported.Position);
    }

    [Theory]
    [InlineData(
        "observation_date\tX_20200415\tX_20200515\n2020-01-01\t1\t.\n2020-02-01\t2\t2\n2020-03-01\t\t3\n",
        "alfred"
    )]
    [InlineData("period,2020-04-15,2020-05-15\n2020-01,1,\n2020-02,2,2\n2020-03,,3\n", "triangle")]
    [InlineData(
        "period_start_date,X,realtime_start_date,realtime_end_date\n2020-01-01,1,2020-04-15,2020-05-14\n"
            + "2020-02-01,2,2020-04-15,\n2020-03-01,3,2020-05-15,9999-12-31\n",
        "alfred"
    )]
    [InlineData(
        """{"output_type":2,"observations":[{"date":"2020-01-01","X_20200415":"1"},"""
            + """{"date":"2020-02-01","X_20200415":"2","X_20200515":"2"},"""
            + """{"date":"2020-03-01","X_20200415":".","X_20200515":"3"}]}""",
        "alfred"
    )]
    [InlineData(
        "time,release_date,value\n2020-01,2020-04-15,1\n2020-02,2020-04-15,2\n2020-02,2020-05-15,2\n"
            + "2020-03,2020-05-15,3\n",
        "long"
    )]
    [InlineData(
        "date,realtime_period,X\n2020-01,2020-04-15,1\n2020-02,2020-04-15,2\n2020-02,2020-05-15,2\n"
            + "2020-03,2020-05-15,3\n",
        "long"
    )]
    [InlineData(
        "report_date,date,X\n4/15/2020 8:30 AM,2020-01,1\n4/15/2020 8:30 AM,2020-02,2\n"
            + "5/15/2020 12:00 PM,2020-02,2\n5/15/2020 12:00 PM,2020-03,3\n",
        "long"
    )]
    [InlineData("vintage,2020-01,2020-02,2020-03\n2020-04-15,1,2,\n2020-05-15,,2,3\n", "across")]
    public void Every_layout_of_vintages_gives_the_same_two(string text, string format)
    {
        var imported = Imported.Text(text, name: "X.txt");

        Assert.Equal(format, imported.Format);
        Assert.Equal("X: 2020-01=1 2020-02=2", imported.ShowAll("2020-05-14"));
        Assert.Equal("X: 2020-02=2 2020-03=3", imported.ShowAll("2020-05-15"));
    }

    [Theory]
    [InlineData(
        "observation_date,X_20200215,X_20200315,X_20200415\n2020-01-01,1,,\n2020-02-01,,2,2.5\n2020-03-01,,,3\n"
    )]
    [InlineData(
        "date,release_date,X\n2020-01,2020-02-15,1\n2020-02,2020-03-15,2\n2020-02,2020-04-15,2.5\n"
            + "2020-03,2020-04-15,3\n"
    )]
    public void Vintages_of_only_new_and_revised_values_withdraw_nothing(string text)
    {
        var imported = Imported.Text(text);

        Assert.Equal("X: 2020-01=1 2020-02=2.5 2020-03=3", imported.ShowAll());
    }

    [Fact]
    public void The_edge_of_a_window_is_no_vintage()
    {
        var imported = Imported.Text(
            """
            {"realtime_start":"1776-07-04","realtime_end":"2021-12-31","observations":[
            {"realtime_start":"2020-02-10","realtime_end":"2020-12-31","date":"2020-01-01","value":"1"},
            {"realtime_start":"2021-01-01","realtime_end":"2021-12-31","date":"2020-01-01","value":"1"}]}
            """,
            new() { Series = "X" }
        );

        Assert.Equal("2020-02-10", imported.Releases.Single().Published?.When.ToString());
        Assert.Equal("2020-01=1", imported.Show("X"));
    }

    [Fact]
    public void Philadelphias_vintages_fall_in_mid_quarter_or_at_a_months_end_in_either_century()
    {
        var imported = Imported.Text("DATE,M199Q4,M100Q1,M100M3\n1999:07,1,2,3\n1999:08,#N/A,4,5\n");

        Assert.Equal(["M1"], imported.Names);
        Assert.Equal(["1999-11-15", "2000-02-15", "2000-03-31"], imported.PublicationTimes);
    }

    [Fact]
    public void One_column_with_Philadelphias_periods_is_a_vintage()
    {
        var imported = Imported.Text("DATE,P24Q1\n2023:Q4,2\n");

        Assert.Equal("P: 2023-Q4=2", imported.ShowAll("2024-02-15"));
    }

    [Fact]
    public async Task Sheets_named_by_days_are_vintages()
    {
        var april = new Table(
            "2021-04-15",
            ["year", "a"],
            [
                [2020, 1.5],
            ]
        );
        var march = new Table(
            "2021-03-15",
            ["year", "a"],
            [
                [2020, 1.0],
            ]
        );
        var workbook = await Packing.TablesAsync(TableFormat.Xlsx, april, march);

        var imported = Imported.Bytes(workbook);

        Assert.Equal("2020=1", imported.Show("a", "2021-04-14"));
        Assert.Equal("2020=1.5", imported.Show("a", "2021-04-15"));
    }

    [Fact]
    public void A_delay_releases_each_value_that_long_after_its_period_ends()
    {
        var imported = Imported.Text(
            "series,period,value\nm,2020-01,1\nm,2020-02,2\nq,2019-Q4,3\n",
            new() { Delay = "30" }
        );

        Assert.Equal(["2020-01-30", "2020-03-01", "2020-03-30"], imported.PublicationTimes);
        Assert.All(imported.Releases, release => Assert.Equal(Basis.Simulated, release.Published?.Basis));
        Assert.Equal("m: 2020-01=1; q: 2019-Q4=3", imported.ShowAll("2020-03-29"));
    }

    [Theory]
    [InlineData("year,a\n2020,1\n", "1.5", "delay.unreadable")]
    [InlineData("year,a_20210101,a_20220101\n2020,1,2\n", "1", "delay.many_vintages")]
    public void A_delay_needs_whole_days_and_a_file_of_one_vintage(string text, string delay, string code)
    {
        var refusal = Imported.Refusal(text, new() { Delay = delay });

        Assert.Equal(code, refusal.Code);
    }

    [Fact]
    public void Options_that_do_not_fit_the_file_are_refused()
    {
        var oneSeries = Imported.Refusal(FredMd, new() { Series = "A" });
        var otherFormat = Imported.Refusal(FredMd, new() { Format = "sdmx" });
        var mistypedFormat = Imported.Refusal(FredMd, new() { Format = "fredmd" });

        Assert.Equal("import.many_series", oneSeries.Code);
        Assert.Equal("layout.other", otherFormat.Code);
        Assert.Equal("Did you mean 'fred-md'?", mistypedFormat.Mend);
    }

    [Fact]
    public void A_named_format_outranks_the_one_that_would_be_found()
    {
        var imported = Imported.Text("year,X_20200415\n2019,1\n", new() { Format = "wide" });

        Assert.Equal(["X_20200415"], imported.Names);
    }

    [Fact]
    public void A_date_in_a_name_that_reads_both_ways_is_refused_until_the_flag_settles_it()
    {
        const string Text = "year,a\n1990,1\n";
        const string Name = "a_03-04-2020.csv";

        var refusal = Imported.Refusal(Text, name: Name);
        var dayFirst = Imported.Text(Text, new() { DateOrder = DateOrder.DayFirst }, Name);

        Assert.Contains("--date-order", refusal.Mend);
        Assert.Equal(["2020-04-03"], dayFirst.PublicationTimes);
    }

    [Fact]
    public void Values_for_periods_after_the_publication_time_are_pointed_out()
    {
        const string Text = "date,a\n2020-01,1\n2020-03,2\n";

        var fromJanuary = Imported.Text(Text, name: "a_2020-01.csv");
        var fromMarch = Imported.Text(Text, name: "a_2020-03.csv");

        Assert.Contains("values for 2020-03, after its publication", fromJanuary.Notes);
        Assert.DoesNotContain("after its publication", fromMarch.Notes);
    }

    [Theory]
    [InlineData("time,2020-04-01,2020-07-01\n2020Q1,1,2\n")]
    [InlineData("time,pub_date,value\n2020Q1,2020-04-01,1\n2020Q1,2020-07-01,2\n")]
    public void Vintages_that_reviser_names_by_a_quarters_first_day_are_published_on_its_last(string text)
    {
        var imported = Imported.Text(text);

        Assert.Equal(["2020-06-30", "2020-09-30"], imported.PublicationTimes);
    }

    [Fact]
    public void A_column_of_states_tells_a_missing_value_from_a_withdrawn_one()
    {
        var imported = Imported.Text(
            "series,period,published,value,state\na,2019,2021-01-05,1,value\na,2020,2021-01-05,2,value\n"
                + "a,2019,2021-02-08,,missing\na,2020,2021-02-08,,withdrawn\n"
        );

        Assert.Equal("a: 2019=", imported.ShowAll());
    }

    [Theory]
    [InlineData("10")]
    [InlineData("200d")]
    public void A_second_delay_for_the_same_periods_is_refused_and_the_same_one_extends_them(string other)
    {
        const string Text = "date,a\n2020-01,1\n2020-02,2\n";

        var imported = Imported
            .Text(Text, new() { Delay = "60" })
            .And(Text + "2020-03,3\n", new() { Delay = "60" })
            .And("date,a\n2020-04,4\n", new() { Delay = "1" });

        Assert.Equal(4, imported.Position);

        var refusal = Imported.RefusalOf(() => imported.And(Text, new() { Delay = other }));

        Assert.Equal("delay.conflict", refusal.Code);
    }
}
