using Archive.Core;
using NodaTime;

namespace Archive.Experiments.Samples;

/// <summary>
/// The periods in which a series can have values: for a daily one, only the kinds of day that it has used; for a weekly one, its own weekday.
/// </summary>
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
        return days.TrueForAll(BrazilianCalendar.IsBusinessDay)
            ? BusinessDays
            : new(Frequency.Daily, days.TrueForAll(IsWeekday) ? IsWeekday : null);
    }

    /// <summary>The period that holds the day: for a closed day the last open one, and for weeks the one that ends next.</summary>
    public TimePeriod Holding(LocalDate day)
    {
        while (hasDay?.Invoke(day) == false)
            day = day.PlusDays(frequency == Frequency.Weekly ? 1 : -1);
        return TimePeriod.Containing(day, frequency);
    }

    public TimePeriod Plus(TimePeriod period, int steps)
    {
        if (frequency != Frequency.Daily || hasDay is null)
            return period.Plus(steps);
        for (var left = Math.Abs(steps); left > 0; left -= hasDay(period.FirstDay) ? 1 : 0)
            period = period.Plus(Math.Sign(steps));
        return period;
    }

    /// <summary>The steps from one period to a later one.</summary>
    public int Steps(TimePeriod from, TimePeriod to) =>
        frequency != Frequency.Daily || hasDay is null || to <= from
            ? to.Since(from)
            : new DateInterval(from.FirstDay.PlusDays(1), to.FirstDay).Count(hasDay);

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
