using NodaTime;

namespace Archive.Core;

/// <summary>Brazil's national banking days, by rule, so that no list of holidays can run out.</summary>
internal static class BrazilianCalendar
{
    public static bool IsBusinessDay(LocalDate day) => day.DayOfWeek < IsoDayOfWeek.Saturday && !IsHoliday(day);

    public static bool IsHoliday(LocalDate day) =>
        (day.Month, day.Day) switch
        {
            (1, 1) or (4, 21) or (5, 1) or (9, 7) or (10, 12) or (11, 2) or (11, 15) or (12, 25) => true,
            (11, 20) => day.Year >= 2024,
            // Carnival's Monday and Tuesday, Good Friday and Corpus Christi.
            (>= 2 and <= 6, _) => day.DayOfYear - Easter(day.Year).DayOfYear is -48 or -47 or -2 or 60,
            _ => false,
        };

    /// <summary>The day itself if it is a business day, else the next one.</summary>
    public static LocalDate OnOrAfter(LocalDate day)
    {
        while (!IsBusinessDay(day))
            day = day.PlusDays(1);
        return day;
    }

    /// <summary>The business days from one day to another, both included.</summary>
    public static IEnumerable<LocalDate> BusinessDays(LocalDate from, LocalDate to) =>
        to < from ? [] : new DateInterval(from, to).Where(IsBusinessDay);

    /// <summary>Easter Sunday by the Gregorian computus.</summary>
    private static LocalDate Easter(int year)
    {
        var cycle = year % 19;
        var century = year / 100;
        var yearOfCentury = year % 100;
        var fullMoon = (19 * cycle + century - century / 4 - (century - (century + 8) / 25 + 1) / 3 + 15) % 30;
        var toSunday = (32 + 2 * (century % 4) + 2 * (yearOfCentury / 4) - fullMoon - yearOfCentury % 4) % 7;
        var weeksTooLate = (cycle + 11 * fullMoon + 22 * toSunday) / 451;
        return new LocalDate(year, 3, 22).PlusDays(fullMoon + toSunday - 7 * weeksTooLate);
    }
}
