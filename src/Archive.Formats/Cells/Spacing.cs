using Archive.Core;

namespace Archive.Formats.Cells;

/// <summary>
/// What the gaps between periods say about their frequency: dates may stand for months, and months for quarters.
/// </summary>
internal static class Spacing
{
    /// <summary>
    /// The longest frequency that the periods fit, or null when they are too few to show one. They must all be written
    /// with one frequency.
    /// </summary>
    public static Frequency? Of(IEnumerable<TimePeriod> periods)
    {
        var distinct = periods.Distinct().ToArray();
        if (distinct.Length == 0)
            return null;

        var written = distinct[0].Frequency;
        if (written is not (Frequency.Daily or Frequency.Monthly))
            return written;

        if (distinct.Length == 1)
            return null;

        var indexes = Array.ConvertAll(distinct, period => period.Index);
        return written == Frequency.Monthly ? OfMonths(indexes) : OfDays(indexes);
    }

    /// <summary>The period of another frequency in which this one starts.</summary>
    public static TimePeriod As(this TimePeriod period, Frequency frequency) =>
        period.Frequency == frequency ? period : TimePeriod.Containing(period.FirstDay, frequency);

    private static int DaysToMonthEnd(DateOnly day) => DateTime.DaysInMonth(day.Year, day.Month) - day.Day;

    /// <summary>
    /// One day of the month throughout, or its end; from three dates on, also the first or last business day.
    /// </summary>
    private static bool KeepTheirPlaceInTheMonth(DateOnly[] days)
    {
        var slack = days.Length > 2 ? 4 : 0;
        return days.All(day => day.Day == days[0].Day)
            || days.All(day => day.Day <= 1 + slack)
            || days.All(day => DaysToMonthEnd(day) <= slack);
    }

    private static Frequency OfDays(int[] dayNumbers)
    {
        var days = Array.ConvertAll(dayNumbers, DateOnly.FromDayNumber);
        var months = Array.ConvertAll(days, day => day.Year * 12 + day.Month);
        var haveOwnMonths = months.Distinct().Count() == months.Length;
        if (haveOwnMonths && KeepTheirPlaceInTheMonth(days))
            return OfMonths(months);

        var isWeekly = dayNumbers.Length > 2 && CommonStep(dayNumbers) % 7 == 0;
        return isWeekly ? Frequency.Weekly : Frequency.Daily;
    }

    private static Frequency OfMonths(int[] months)
    {
        var step = CommonStep(months);
        if (step % 12 == 0)
            return Frequency.Annual;

        if (step % 6 == 0 && months.Length > 2)
            return Frequency.Semiannual;

        return step % 3 == 0 ? Frequency.Quarterly : Frequency.Monthly;
    }

    /// <summary>The greatest common divisor of the gaps, by Euclid's algorithm.</summary>
    private static int CommonStep(int[] indexes)
    {
        var step = 0;
        foreach (var index in indexes)
        {
            var gap = Math.Abs(index - indexes[0]);
            while (gap != 0)
            {
                var remainder = step % gap;
                step = gap;
                gap = remainder;
            }
        }

        return step;
    }
}
