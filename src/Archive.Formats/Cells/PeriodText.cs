using Archive.Core;
using NodaTime;
using NodaTime.Calendars;

namespace Archive.Formats.Cells;

/// <summary>
/// Reads one period as people write it. The text is cut into numbers and words, whose kinds spell its shape: Y for four digits, n for one or two,
/// 6 and 8 for so many, M for a month's name, R for a Roman numeral, and Q, S, m and W for the words that mean quarter, half, month and week.
/// </summary>
internal static class PeriodText
{
    /// <summary>The earliest year that two digits can mean.</summary>
    public const int FirstShortYear = 1940;

    private const int MaxParts = 6;

    /// <summary>True when it is a period under either date order.</summary>
    public static bool IsPeriod(ReadOnlySpan<char> text) =>
        TryParse(text, DateOrder.DayFirst, out _) || TryParse(text, DateOrder.MonthFirst, out _);

    /// <summary>True for a period that could not be a number as well, as 2020 and 2020.1 could.</summary>
    public static bool IsPlainlyPeriod(ReadOnlySpan<char> text) => !NumberText.IsNumber(text) && IsPeriod(text);

    /// <summary>A date is a day here, whatever it may stand for in its column. A time of day is ignored.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DateOrder order, out TimePeriod period)
    {
        Span<char> shape = stackalloc char[MaxParts];
        Span<int> parts = stackalloc int[MaxParts];
        var date = Words.WithoutFootnote(text[..ClockAt(text)]);
        var count = text.Length <= 80 ? Cut(date, shape, parts) : 0;
        var found = count == 0 ? null : Read(shape[..count], parts, order, date);
        period = found.GetValueOrDefault();
        return found is not null;
    }

    /// <summary>Where the time of day starts, with the space or T before it; the length when there is none.</summary>
    public static int ClockAt(ReadOnlySpan<char> text)
    {
        var colon = text.IndexOf(':');
        var start = colon < 8 ? -1 : text[..colon].LastIndexOfAnyExceptInRange('0', '9');
        return start >= 6 && colon - start is 2 or 3 && text[start] is ' ' or 'T' or 't' ? start : text.Length;
    }

    public static int FullYear(int year) =>
        year >= 100 ? year : FirstShortYear + (year + 100 - FirstShortYear % 100) % 100;

    /// <summary>The period with that number in its year, or null when there is none such.</summary>
    public static TimePeriod? Numbered(Frequency frequency, int year, int number) =>
        IsYear(year) && number >= 1 && number <= frequency.PerYear()
            ? new TimePeriod(frequency, (year - 1) * frequency.PerYear() + number - 1)
            : null;

    public static TimePeriod? Day(int year, int month, int day) =>
        IsYear(year) && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new TimePeriod(Frequency.Daily, new DateOnly(year, month, day).DayNumber)
            : null;

    private static TimePeriod? Read(
        ReadOnlySpan<char> shape,
        ReadOnlySpan<int> parts,
        DateOrder order,
        ReadOnlySpan<char> text
    )
    {
        var a = parts[0];
        var b = parts[1];
        var c = parts[2];
        var half = shape.Contains('S') ? Frequency.Semiannual : Frequency.Quarterly;
        return shape switch
        {
            "Y" => Numbered(Frequency.Annual, a, 1),
            "Yn" when b == 0 && text[4] == '.' => Numbered(Frequency.Annual, a, 1),
            "6" => Numbered(Frequency.Monthly, a / 100, a % 100),
            "8" => Day(a / 10000, a / 100 % 100, a % 100),
            "Yn" or "YM" => Numbered(Frequency.Monthly, a, b),
            "Ymn" => Numbered(Frequency.Monthly, a, c),
            "mnY" => Numbered(Frequency.Monthly, c, b),
            "nY" or "MY" or "Mn" => Numbered(Frequency.Monthly, FullYear(b), a),

            // A moving quarter, such as "jan-fev-mar 2012" or "jan-mar 2012", is named by its last month.
            "MMMY" => Numbered(Frequency.Monthly, parts[3], c),
            "MMY" when (b - a + 12) % 12 == 2 => Numbered(Frequency.Monthly, c, b),
            "YQn" or "YSn" or "YQR" or "YSR" => Numbered(half, a, c),
            "YnQ" or "YnS" or "YR" => Numbered(half, a, b),
            "QnY" or "SnY" or "Qnn" => Numbered(half, FullYear(c), b),
            "nQn" when char.IsAsciiDigit(text[1]) => Numbered(half, FullYear(a), c),
            "nQY" or "nSY" or "RQY" or "nQn" or "nSn" => Numbered(half, FullYear(c), a),
            "RY" => Numbered(half, b, a),
            "YWn" => Week(a, c),
            "Ynn" or "YMn" => Day(a, b, c),
            "nMY" or "nMn" => Day(FullYear(c), b, a),
            "MnY" or "Mnn" => Day(FullYear(c), a, b),
            "nnY" or "nnn" => order == DateOrder.DayFirst ? Day(FullYear(c), b, a) : Day(FullYear(c), a, b),
            _ => null,
        };
    }

    /// <summary>The number of parts, or 0 when something in the text belongs to no period.</summary>
    private static int Cut(ReadOnlySpan<char> text, Span<char> shape, Span<int> parts)
    {
        var count = 0;
        for (var at = 0; at < text.Length; )
        {
            var start = at;
            var kind = ' ';
            var value = 0;
            if (char.IsAsciiDigit(text[at]))
            {
                for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
                    value = unchecked(value * 10 + text[at] - '0');
                kind = (at - start) switch
                {
                    1 or 2 => 'n',
                    4 when value >= 1000 => 'Y',
                    6 => '6',
                    8 => '8',
                    _ => '?',
                };
            }
            else if (char.IsLetter(text[at]))
            {
                while (at < text.Length && (char.IsLetter(text[at]) || text[at] is >= '\u0300' and <= '\u036F'))
                    at++;
                (kind, value) = PeriodWords.Classify(Words.Fold(text[start..at]));
            }
            else if (!IsSeparator(text, at++))
            {
                return 0;
            }

            if (kind == '?' || (kind != ' ' && count == MaxParts))
                return 0;
            if (kind != ' ')
                (shape[count], parts[count++]) = (kind, value);
        }

        return count;
    }

    private static bool IsSeparator(ReadOnlySpan<char> text, int at) =>
        text[at] switch
        {
            '\'' or '’' => true,
            ',' => text[(at + 1)..] is [] or [' ', ..] || char.IsLetter(text[0]),
            '-' or '/' or '.' or ':' or '_' or '–' or '‐' or '‑' or '°' or '*' or ' ' or '\u00A0' or '\u202F' => at > 0,
            _ => false,
        };

    private static bool IsYear(int year) => year is >= 1000 and <= 2999;

    private static TimePeriod? Week(int year, int week) =>
        IsYear(year) && week >= 1 && week <= WeekYearRules.Iso.GetWeeksInWeekYear(year)
            ? TimePeriod.Containing(LocalDate.FromWeekYearWeekAndDay(year, week, IsoDayOfWeek.Monday), Frequency.Weekly)
            : null;
}
