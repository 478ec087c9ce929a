using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Samples;

/// <summary>
/// The periods in which a series can have values: for a daily one, only the kinds of day that it has used; for a weekly
/// one, its own weekday.
/// </summary>
/// <param name="hasDay">True for a day on which there can be a value; null where every period can have one.</param>
internal sealed class PeriodGrid(Frequency frequency, Func<LocalDate, bool>? hasDay)
{
    public static PeriodGrid BusinessDays { get; } = new(Frequency.Daily, BrazilianCalendar.IsBusinessDay);

    public Frequency Frequency => frequency;

    public static PeriodGrid Of(Observations series)
    {
        if (!series.Frequency.IsDated() || series.LastWithValue is not { } last)
            return new(series.Frequency, null);

        if (series.Frequency == Frequency.Weekly)
            return new(Frequency.Weekly, day => day.DayOfWeek == last.FirstDay.DayOfWeek);

        var days = series.Rows().Where(row => !double.IsNaN(row.Value)).Select(row => row.Period.FirstDay).ToList();
        if (days.TrueForAll(BrazilianCalendar.IsBusinessDay))
            return BusinessDays;

        return new(Frequency.Daily, days.TrueForAll(IsWeekday) ? IsWeekday : null);
    }

    /// <summary>
    /// The period that holds the day: for a closed day the last open one, and for weeks the one that ends next.
    /// </summary>
    public TimePeriod Holding(LocalDate day)
    {
        var direction = frequency == Frequency.Weekly ? 1 : -1;
        while (hasDay is not null && !hasDay(day))
            day = day.PlusDays(direction);

        return TimePeriod.Containing(day, frequency);
    }

    public TimePeriod Plus(TimePeriod period, int steps)
    {
        if (frequency != Frequency.Daily || hasDay is null)
            return period.Plus(steps);

        var remaining = Math.Abs(steps);
        while (remaining > 0)
        {
            period = period.Plus(Math.Sign(steps));
            if (hasDay(period.FirstDay))
                remaining--;
        }

        return period;
    }

    /// <summary>The steps from one period to a later one.</summary>
    public int Steps(TimePeriod from, TimePeriod to)
    {
        if (frequency != Frequency.Daily || hasDay is null || to <= from)
            return to.Since(from);

        return new DateInterval(from.FirstDay.PlusDays(1), to.FirstDay).Count(hasDay);
    }

    /// <summary>That many periods up to the last, oldest first.</summary>
    public TimePeriod[] EndingAt(TimePeriod last, int count)
    {
        var periods = new TimePeriod[count];
        for (var row = count - 1; row >= 0; row--)
            periods[row] = row == count - 1 ? last : Plus(periods[row + 1], -1);

        return periods;
    }

    private static bool IsWeekday(LocalDate day) => day.DayOfWeek < IsoDayOfWeek.Saturday;
}
