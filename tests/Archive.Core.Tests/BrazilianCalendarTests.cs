using NodaTime;
using NodaTime.Text;

namespace Archive.Core.Tests;

public class BrazilianCalendarTests
{
    [Fact]
    public void Holidays_equal_those_that_anbima_lists_up_to_2023()
    {
        var years = new DateInterval(new(2001, 1, 1), new(2023, 12, 31));
        var lines = File.ReadLines(Shared.Path("data/anbima-holidays/ANBIMA.txt"));
        var days = lines.Select(line => LocalDatePattern.Iso.Parse(line.Trim())).Where(day => day.Success);
        var listed = days.Select(day => day.Value).Where(years.Contains).Distinct().Order();

        Assert.Equal(listed, years.Where(BrazilianCalendar.IsHoliday));
    }

    [Fact]
    public void The_20th_of_november_is_a_holiday_from_2024()
    {
        Assert.True(BrazilianCalendar.IsBusinessDay(new(2023, 11, 20)));
        Assert.False(BrazilianCalendar.IsBusinessDay(new(2024, 11, 20)));
    }
}
