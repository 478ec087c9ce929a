using NodaTime;

namespace Archive.Core.Tests;

public class TimeTests
{
    [Theory]
    [InlineData("2020", "2020-01-01", "2020-12-31")]
    [InlineData("2020-S2", "2020-07-01", "2020-12-31")]
    [InlineData("2020-Q1", "2020-01-01", "2020-03-31")]
    [InlineData("2020-02", "2020-02-01", "2020-02-29")]
    [InlineData("2020-05-29", "2020-05-29", "2020-05-29")]
    public void A_period_prints_as_it_is_read_and_knows_its_days(string text, string first, string last)
    {
        var period = TimePeriod.Parse(text);
        Assert.Equal(
            (text, first, last),
            (period.ToString(), $"{period.FirstDay:uuuu-MM-dd}", $"{period.LastDay:uuuu-MM-dd}")
        );
    }

    [Theory]
    [InlineData("2020-13")]
    [InlineData("2020-Q5")]
    [InlineData("2021-02-29")]
    [InlineData("0000")]
    [InlineData("20")]
    [InlineData("2020-")]
    public void What_is_no_period_is_refused(string text) =>
        Assert.Equal("period.unreadable", Assert.Throws<RefusalException>(() => TimePeriod.Parse(text)).Refusal.Code);

    [Fact]
    public void Periods_of_different_frequencies_have_no_order() =>
        Assert.Throws<ArgumentException>(() => TimePeriod.Month(2020, 1) < TimePeriod.Quarter(2020, 2));

    [Theory]
    [InlineData("2020-05-29T14:30Z", "2020-05-29T14:30:00Z")]
    [InlineData("2020-05-29 11:30:15.25-03:00", "2020-05-29T14:30:15.25Z")]
    [InlineData("2020-05-29 11:30:00-03", "2020-05-29T14:30:00Z")]
    [InlineData("2020-05-29T11:30-0300", "2020-05-29T14:30:00Z")]
    [InlineData("2020-05-29T11:30", "2020-05-29T14:30:00Z")]
    [InlineData("2020-05", "2020-05-31")]
    [InlineData("2018-02-17", "2018-02-17")] // The clocks went back at midnight, so this day had 25 hours.
    [InlineData("2018-02-17T23:30", "2018-02-18T02:30:00Z")]
    public void Times_are_read_in_the_zone_and_err_late(string text, string expected)
    {
        var zone = Instants.Zone("America/Sao_Paulo");
        Assert.Equal(expected, Moment.Describing(Moment.Parse(text).In(zone), zone).ToString());
    }

    [Fact]
    public void A_day_ends_one_microsecond_before_the_next() =>
        Assert.Equal(
            Instant.FromUtc(2020, 5, 30, 0, 0).PlusTicks(-10),
            Moment.Parse("2020-05-29").In(DateTimeZone.Utc)
        );
}
