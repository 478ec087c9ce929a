using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Tests.Reading;

/// <summary>What a whole column of periods shows: their spelling, date order and frequency.</summary>
public sealed class PeriodColumnTests
{
    [Fact]
    public void Bare_day_numbers_count_from_1900_with_a_note_or_from_1904_on_request()
    {
        const string Text = "date,a\n42369,1\n42400,2\n";

        var from1900 = Imported.Text(Text);
        var from1904 = Imported.Text(Text, new() { DaysFrom1904 = true });

        Assert.Contains("42369 is 2015-12-31. --date-system 1904", from1900.Notes);
        Assert.Equal("2020-01=1 2020-02=2", from1904.Show("a"));
    }

    [Fact]
    public void Dates_that_read_both_ways_are_refused_until_the_flag_settles_them()
    {
        const string Text = "date,a\n03/04/2020,1\n04/04/2020,2\n05/04/2020,3\n";

        var refusal = Imported.Refusal(Text);
        var dayFirst = Imported.Text(Text, new() { DateOrder = DateOrder.DayFirst });
        var monthFirst = Imported.Text(Text, new() { DateOrder = DateOrder.MonthFirst });

        Assert.Equal("period.ambiguous", refusal.Code);
        Assert.Equal("data.csv:2", refusal.Place);
        Assert.Contains("--date-order", refusal.Mend);
        Assert.Equal("2020-04-03=1 2020-04-04=2 2020-04-05=3", dayFirst.Show("a"));
        Assert.Equal("2020-03=1 2020-04=2 2020-05=3", monthFirst.Show("a"));
    }

    [Theory]
    [InlineData("01/11/2019", "01/12/2019", "01/01/2020")]
    [InlineData("11/1/2019", "12/1/2019", "1/1/2020")]
    public void First_days_of_months_across_years_show_their_order_and_a_note_says_so(string a, string b, string c)
    {
        var imported = Imported.Text($"date,a\n{a},1\n{b},2\n{c},3\n");

        Assert.Equal("2019-11=1 2019-12=2 2020-01=3", imported.Show("a"));
        Assert.Contains("--date-order", imported.Notes);
    }

    [Fact]
    public void A_quarterly_series_is_found_inside_a_monthly_grid()
    {
        var rows = Enumerable
            .Range(1, 9)
            .Select(month => $"2020-{month:D2}-01,{month},{(month % 3 == 0 ? month : "")}\n");

        var imported = Imported.Text("date,m,q\n" + string.Concat(rows));

        Assert.Equal(Frequency.Monthly, imported.Series("m").Frequency);
        Assert.Equal("2020-Q1=3 2020-Q2=6 2020-Q3=9", imported.Show("q"));
    }

    [Theory]
    [InlineData("2020-01-04 2020-01-11 2020-01-25", Frequency.Weekly)]
    [InlineData("2020-01-31 2020-02-28 2020-03-31", Frequency.Monthly)]
    [InlineData("2020-03-31 2020-06-30 2020-09-30", Frequency.Quarterly)]
    [InlineData("2020-01-01 2020-07-01 2021-01-01", Frequency.Semiannual)]
    [InlineData("201903 201904 202001 202002", Frequency.Quarterly)]
    [InlineData("2019.1 2019.2 2020.1", Frequency.Semiannual)]
    [InlineData("2020:01 2020:02 2020:03 2020:04", Frequency.Monthly)]
    [InlineData("2019-12-31 2020-12-31", Frequency.Annual)]
    [InlineData("2020-01-31 2020-02-01 2020-02-03", Frequency.Daily)]
    public void Dates_show_their_frequency_by_their_spacing(string dates, Frequency expected)
    {
        var rows = dates.Split(' ').Select(date => $"{date},1\n");

        var imported = Imported.Text("date,a\n" + string.Concat(rows));

        Assert.Equal(expected, imported.Series("a").Frequency);
    }

    [Fact]
    public void A_file_too_short_to_show_its_frequency_takes_the_archives_or_the_users()
    {
        const string Text = "date,a\n2020-04-01,1\n";
        static Frequency? InArchive(SeriesId id) => id == new SeriesId("data", "a") ? Frequency.Quarterly : null;

        var guessed = Imported.Text(Text);
        var known = Imported.Text(Text, new() { KnownFrequency = InArchive });
        var stated = Imported.Text(Text, new() { Frequency = Frequency.Daily });

        Assert.Contains("--frequency", guessed.Notes);
        Assert.Equal("2020-Q2=1", known.Show("a"));
        Assert.Equal("2020-04-01=1", stated.Show("a"));
    }

    [Theory]
    [InlineData("time,a", "2019.75|2020|2020.25|2020.5", "2019-Q4", "2020-Q3")]
    [InlineData("time,a", "2019.917|2020|2020.083", "2019-12", "2020-02")]
    [InlineData("date,a", "11/19|12/19|01/20", "2019-11", "2020-01")]
    [InlineData("date,a", "19-Dec|20-Mar|20-Jun", "2019-Q4", "2020-Q2")]
    [InlineData("date,a", "20201|20202|20203|20204|20211", "2020-Q1", "2021-Q1")]
    [InlineData("year,a", "2010-11|2011-12|2012-13", "2010", "2012")]
    [InlineData("date,a", "out-dez 2019|jan-mar 2020|abr-jun 2020", "2019-Q4", "2020-Q2")]
    [InlineData("ano,trimestre,a", "2020,1º|2020,II|,3º trimestre", "2020-Q1", "2020-Q3")]
    [InlineData("date,a", "2020.1|2020.11|2020.12", "2020-10", "2020-12")]
    [InlineData("date,a", "primeiro trimestre de 2020|Second quarter 2020", "2020-Q1", "2020-Q2")]
    [InlineData("ano,semestre,a", "2020,2|2021,1", "2020-S2", "2021-S1")]
    [InlineData("year,period,a", "2020,2|2020,3|2020,4|2021,1", "2020-Q2", "2021-Q1")]
    [InlineData("year,week,a", "2020,1|2020,2", "2019-12-30", "2020-01-06")]
    [InlineData("As of date,a", "2020-01-02|2020-01-03", "2020-01-02", "2020-01-03")]
    public void A_whole_column_shows_what_one_period_cannot(string header, string labels, string first, string last)
    {
        var series = Imported.Text($"{header}\n{labels.Replace("|", ",1\n")},1\n").Series("a");

        Assert.Equal(first, $"{series.First}");
        Assert.Equal(last, $"{series.Last}");
    }

    [Fact]
    public void A_short_series_in_a_long_table_does_not_take_the_frequency_of_the_others()
    {
        var imported = Imported.Text(
            "series,date,value\nm,2020-01-01,1\nm,2020-02-01,2\nm,2020-03-01,3\nq,2020-01-01,5\nq,2020-04-01,6\n"
        );

        Assert.Equal("2020-Q1=5 2020-Q2=6", imported.Show("q"));
    }
}
