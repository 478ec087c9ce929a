using System.Globalization;
using NodaTime;

namespace Archive.Core;

/// <summary>
/// The stretch of the calendar that a value describes, whenever it was published. Default: the day 0001-01-01.
/// </summary>
public readonly record struct TimePeriod : IComparable<TimePeriod>
{
    internal TimePeriod(Frequency frequency, int index)
    {
        Frequency = frequency;
        Index = index;
    }

    /// <summary>The period's length.</summary>
    public Frequency Frequency { get; }

    /// <summary>
    /// Periods since the start of year 1. Days and weeks both count days, since publishers date their weeks on any day.
    /// </summary>
    internal int Index { get; }

    /// <summary>The first day. For a week, the day that names it.</summary>
    public LocalDate FirstDay =>
        Frequency.IsDated()
            ? LocalDate.FromDateOnly(DateOnly.FromDayNumber(Index))
            : new LocalDate(Index / Frequency.PerYear() + 1, (Number - 1) * (12 / Frequency.PerYear()) + 1, 1);

    /// <summary>The last day. For a week, the day that names it.</summary>
    public LocalDate LastDay =>
        Frequency.IsDated()
            ? FirstDay
            : FirstDay.PlusMonths(12 / Frequency.PerYear() - 1).With(DateAdjusters.EndOfMonth);

    private int Number => Index % Frequency.PerYear() + 1;

    /// <summary>The period of that frequency which holds the day.</summary>
    public static TimePeriod Containing(LocalDate day, Frequency frequency)
    {
        if (day.Year < 1)
            throw new ArgumentOutOfRangeException(nameof(day), day, "Use years 1 to 9999.");

        if (frequency.IsDated())
            return new(frequency, day.ToDateOnly().DayNumber);

        var perYear = frequency.PerYear();
        var withinYear = (day.Month - 1) / (12 / perYear);
        return new(frequency, (day.Year - 1) * perYear + withinYear);
    }

    /// <summary>A calendar day.</summary>
    public static TimePeriod Day(int year, int month, int day) =>
        Containing(new LocalDate(year, month, day), Frequency.Daily);

    /// <summary>A calendar month.</summary>
    public static TimePeriod Month(int year, int month) => Containing(new LocalDate(year, month, 1), Frequency.Monthly);

    /// <summary>A calendar quarter, numbered 1 to 4.</summary>
    public static TimePeriod Quarter(int year, int number) =>
        Containing(new LocalDate(year, number * 3, 1), Frequency.Quarterly);

    /// <summary>A calendar year.</summary>
    public static TimePeriod Year(int year) => Containing(new LocalDate(year, 1, 1), Frequency.Annual);

    /// <summary>
    /// Reads <c>2020</c>, <c>2020-S1</c>, <c>2020-Q2</c>, <c>2020Q2</c>, <c>2020-05</c> or <c>2020-05-29</c>.
    /// </summary>
    /// <exception cref="RefusalException">The text is none of these.</exception>
    public static TimePeriod Parse(string text)
    {
        if (TryParse(text, out var period))
            return period;

        const string Mend = "Write it as 2020, 2020-Q2, 2020-05 or 2020-05-29.";
        throw new RefusalException("period.unreadable", $"'{text}' is not a period.", Mend);
    }

    /// <summary>As <see cref="Parse"/>, without the exception.</summary>
    public static bool TryParse(string text, out TimePeriod period)
    {
        period = default;
        var span = text.AsSpan().Trim();
        if (DateOnly.TryParseExact(span, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            period = new(Frequency.Daily, day.DayNumber);
            return true;
        }

        if (span.Length < 4 || !TryParseDigits(span[..4], out var year) || year < 1)
            return false;

        var (frequency, lettersAndDash) = span[4..] switch
        {
            [] => (Frequency.Annual, 0),
            ['-', 'Q' or 'q', _] => (Frequency.Quarterly, 2),
            ['Q' or 'q', _] => (Frequency.Quarterly, 1),
            ['-', 'S' or 's', _] => (Frequency.Semiannual, 2),
            ['-', _] or ['-', _, _] => (Frequency.Monthly, 1),
            _ => (Frequency.Daily, 0),
        };
        if (frequency == Frequency.Daily)
            return false;

        var number = 1;
        if (lettersAndDash > 0 && !TryParseDigits(span[(4 + lettersAndDash)..], out number))
            return false;

        if (number < 1 || number > frequency.PerYear())
            return false;

        period = new(frequency, (year - 1) * frequency.PerYear() + number - 1);
        return true;
    }

    /// <summary>The period that many later, or earlier when negative. Days are calendar days.</summary>
    public TimePeriod Plus(int periods) => new(Frequency, Index + periods * (Frequency == Frequency.Weekly ? 7 : 1));

    /// <summary>
    /// Whole periods from <paramref name="earlier"/>, which must have the same frequency, to this one.
    /// </summary>
    public int Since(TimePeriod earlier) => Gap(earlier) / (Frequency == Frequency.Weekly ? 7 : 1);

    /// <summary>Orders periods of one frequency. Periods of different frequencies have no order.</summary>
    public int CompareTo(TimePeriod other) => Math.Sign(Gap(other));

    /// <summary>The form that <see cref="Parse"/> reads. A week prints as its day.</summary>
    public override string ToString() =>
        Frequency switch
        {
            Frequency.Monthly => $"{Index / 12 + 1:D4}-{Number:D2}",
            Frequency.Quarterly => $"{Index / 4 + 1:D4}-Q{Number}",
            Frequency.Semiannual => $"{Index / 2 + 1:D4}-S{Number}",
            Frequency.Annual => $"{Index + 1:D4}",
            _ => DateOnly.FromDayNumber(Index).ToString("O", CultureInfo.InvariantCulture),
        };

    /// <summary>Earlier than.</summary>
    public static bool operator <(TimePeriod left, TimePeriod right) => left.CompareTo(right) < 0;

    /// <summary>Later than.</summary>
    public static bool operator >(TimePeriod left, TimePeriod right) => left.CompareTo(right) > 0;

    /// <summary>No later than.</summary>
    public static bool operator <=(TimePeriod left, TimePeriod right) => left.CompareTo(right) <= 0;

    /// <summary>No earlier than.</summary>
    public static bool operator >=(TimePeriod left, TimePeriod right) => left.CompareTo(right) >= 0;

    private int Gap(TimePeriod other) => Frequency == other.Frequency ? Index - other.Index : throw NoOrder(other);

    private ArgumentException NoOrder(TimePeriod other) =>
        new(
            $"{this} is {Frequency.Name()} and {other} is {other.Frequency.Name()}; they have no order.",
            nameof(other)
        );

    private static bool TryParseDigits(ReadOnlySpan<char> text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);
}
