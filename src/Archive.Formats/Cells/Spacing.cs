using Archive.Core;

namespace Archive.Formats.Cells;

/// <summary>What the gaps between periods say about their frequency: dates may stand for months, and months for quarters.</summary>
internal static class Spacing
{
    /// <summary>The longest frequency that the periods fit, or null when they are too few to show one. They must all be written with one frequency.</summary>
    public static Frequency? Of(IEnumerable<TimePeriod> periods)
    {
        var distinct = periods.Distinct().ToArray();
        if (distinct.Length > 0 && distinct[0].Frequency is not (Frequency.Daily or Frequency.Monthly))
            return distinct[0].Frequency;
        if (distinct.Length < 2)
            return null;
        var indexes = Array.ConvertAll(distinct, period => period.Index);
        if (distinct[0].Frequency == Frequency.Monthly)
            return OfMonths(indexes);
        var days = Array.ConvertAll(indexes, DateOnly.FromDayNumber);
        var months = Array.ConvertAll(days, day => day.Year * 12 + day.Month);
        if (months.Distinct().Count() == months.Length && KeepTheirPlaceInTheMonth(days))
            return OfMonths(months);
        return indexes.Length > 2 && CommonStep(indexes) % 7 == 0 ? Frequency.Weekly : Frequency.Daily;
    }

    /// <summary>The period of another frequency in which this one starts.</summary>
    public static TimePeriod As(this TimePeriod period, Frequency frequency) =>
        period.Frequency == frequency ? period : TimePeriod.Containing(period.FirstDay, frequency);

    private static int DaysToMonthEnd(DateOnly day) => DateTime.DaysInMonth(day.Year, day.Month) - day.Day;

    /// <summary>One day of the month throughout, or its end; from three dates on, also the first or last business day.</summary>
    private static bool KeepTheirPlaceInTheMonth(DateOnly[] days)
    {
        var slack = days.Length > 2 ? 4 : 0;
        return days.All(day => day.Day == days[0].Day)
            || days.All(day => day.Day <= 1 + slack)
            || days.All(day => DaysToMonthEnd(day) <= slack);
    }

    private static Frequency OfMonths(int[] months) =>
        CommonStep(months) switch
        {
            var step when step % 12 == 0 => Frequency.Annual,
            var step when step % 6 == 0 && months.Length > 2 => Frequency.Semiannual,
            var step when step % 3 == 0 => Frequency.Quarterly,
            _ => Frequency.Monthly,
        };

    private static int CommonStep(int[] indexes)
    {
        var step = 0;
        foreach (var index in indexes)
        {
            for (var gap = Math.Abs(index - indexes[0]); gap != 0; )
                (step, gap) = (gap, step % gap);
        }

        return step;
    }
}
