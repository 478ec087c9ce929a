using System.Runtime.CompilerServices;
using Archive.Core;
using NodaTime;
using NodaTime.Calendars;

namespace Archive.Formats.Cells;

/// <summary>
/// Reads one period as people write it. The text is cut into numbers and words, whose kinds spell its shape: Y for four
/// digits, n for one or two, 6 and 8 for so many, M for a month's name, R for a Roman numeral, and Q, S, m and W for
/// the words that mean quarter, half, month and week.
/// </summary>
internal static class PeriodText
{
    /// <summary>The earliest year that two digits can mean.</summary>
    public const int FirstShortYear = 1940;

    /// <summary>The kind of a separator, or of a word such as "de", which adds nothing to the shape.</summary>
    public const char Filler = ' ';

    /// <summary>The kind of anything that belongs to no period.</summary>
    public const char Foreign = '?';

    private const int MaxParts = 6;
    private const int MaxLength = 80;

    /// <summary>True when it is a period under either date order.</summary>
    public static bool IsPeriod(ReadOnlySpan<char> text) =>
        TryParse(text, DateOrder.DayFirst, out _) || TryParse(text, DateOrder.MonthFirst, out _);

    /// <summary>True for a period that could not be a number as well, as 2020 and 2020.1 could.</summary>
    public static bool IsPlainlyPeriod(ReadOnlySpan<char> text) => !NumberText.IsNumber(text) && IsPeriod(text);

    public static TimePeriod? ParseOrNull(ReadOnlySpan<char> text, DateOrder order) =>
        TryParse(text, order, out var period) ? period : null;

    /// <summary>A date is a day here, whatever it may stand for in its column. A time of day is ignored.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DateOrder order, out TimePeriod period)
    {
        period = default;
        if (text.Length > MaxLength)
            return false;

        Span<char> shape = stackalloc char[MaxParts];
        Span<int> parts = stackalloc int[MaxParts];
        var date = Words.WithoutFootnote(text[..IndexOfClock(text)]);
        var count = Tokenize(date, shape, parts);
        if (count == 0)
            return false;

        var found = FromShape(shape[..count], parts, order, date);
        period = found.GetValueOrDefault();
        return found is not null;
    }

    /// <summary>Where the time of day starts, with the space or T before it; the length when there is none.</summary>
    public static int IndexOfClock(ReadOnlySpan<char> text)
    {
        // A colon that comes earlier has no room for a date before it, and is that of 2020:Q1.
        var colon = text.IndexOf(':');
        if (colon < 8)
            return text.Length;

        var start = text[..colon].LastIndexOfAnyExceptInRange('0', '9');
        var hourDigits = colon - start - 1;
        var isClock = start >= 6 && hourDigits is 1 or 2 && text[start] is ' ' or 'T' or 't';
        return isClock ? start : text.Length;
    }

    public static int FullYear(int year) =>
        year >= 100 ? year : FirstShortYear + (year + 100 - FirstShortYear % 100) % 100;

    /// <summary>The period with that number in its year, or null when there is none such.</summary>
    public static TimePeriod? Numbered(Frequency frequency, int year, int number)
    {
        if (!IsYear(year) || number < 1 || number > frequency.PerYear())
            return null;

        return new TimePeriod(frequency, (year - 1) * frequency.PerYear() + number - 1);
    }

    public static TimePeriod? Day(int year, int month, int day)
    {
        if (!IsYear(year) || month is < 1 or > 12)
            return null;

        if (day < 1 || day > DateTime.DaysInMonth(year, month))
            return null;

        return new TimePeriod(Frequency.Daily, new DateOnly(year, month, day).DayNumber);
    }

    private static TimePeriod? FromShape(
        ReadOnlySpan<char> shape,
        ReadOnlySpan<int> parts,
        DateOrder order,
        ReadOnlySpan<char> text
    )
    {
        var first = parts[0];
        var second = parts[1];
        var third = parts[2];
        var quarterOrHalf = shape.Contains('S') ? Frequency.Semiannual : Frequency.Quarterly;
        return shape switch
        {
            "Y" => Numbered(Frequency.Annual, first, 1),
            "Yn" when second == 0 && text[4] == '.' => Numbered(Frequency.Annual, first, 1),

            "6" => Numbered(Frequency.Monthly, first / 100, first % 100),
            "Yn" or "YM" => Numbered(Frequency.Monthly, first, second),
            "Ymn" => Numbered(Frequency.Monthly, first, third),
            "mnY" => Numbered(Frequency.Monthly, third, second),
            "nY" or "MY" or "Mn" => Numbered(Frequency.Monthly, FullYear(second), first),

            // A moving quarter, such as "jan-fev-mar 2012" or "jan-mar 2012", is named by its last month.
            "MMMY" => Numbered(Frequency.Monthly, parts[3], third),
            "MMY" when (second - first + 12) % 12 == 2 => Numbered(Frequency.Monthly, third, second),

            "YQn" or "YSn" or "YQR" or "YSR" => Numbered(quarterOrHalf, first, third),
            "YnQ" or "YnS" or "YR" => Numbered(quarterOrHalf, first, second),
            "QnY" or "SnY" or "Qnn" => Numbered(quarterOrHalf, FullYear(third), second),
            "nQn" when char.IsAsciiDigit(text[1]) => Numbered(quarterOrHalf, FullYear(first), third),
            "nQY" or "nSY" or "RQY" or "nQn" or "nSn" => Numbered(quarterOrHalf, FullYear(third), first),
            "RY" => Numbered(quarterOrHalf, second, first),

            "YWn" => Week(first, third),

            "8" => Day(first / 10000, first / 100 % 100, first % 100),
            "Ynn" or "YMn" => Day(first, second, third),
            "nMY" or "nMn" => Day(FullYear(third), second, first),
            "MnY" or "Mnn" => Day(FullYear(third), first, second),
            "nnY" or "nnn" when order == DateOrder.DayFirst => Day(FullYear(third), second, first),
            "nnY" or "nnn" => Day(FullYear(third), first, second),
            _ => null,
        };
    }

    /// <summary>The number of parts, or 0 when something in the text belongs to no period.</summary>
    private static int Tokenize(ReadOnlySpan<char> text, Span<char> shape, Span<int> parts)
    {
        var count = 0;
        var at = 0;
        while (at < text.Length)
        {
            var (kind, value) = ReadToken(text, ref at);
            if (kind == Filler)
                continue;

            if (kind == Foreign || count == MaxParts)
                return 0;

            shape[count] = kind;
            parts[count] = value;
            count++;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (char Kind, int Value) ReadToken(ReadOnlySpan<char> text, ref int at)
    {
        if (char.IsAsciiDigit(text[at]))
            return ReadNumber(text, ref at);

        if (char.IsLetter(text[at]))
            return ReadWord(text, ref at);

        var kind = IsSeparator(text, at) ? Filler : Foreign;
        at++;
        return (kind, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (char Kind, int Value) ReadNumber(ReadOnlySpan<char> text, ref int at)
    {
        var start = at;
        var value = 0;
        for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
            value = unchecked(value * 10 + text[at] - '0');

        var kind = (at - start) switch
        {
            1 or 2 => 'n',
            4 when value >= 1000 => 'Y',
            6 => '6',
            8 => '8',
            _ => Foreign,
        };
        return (kind, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (char Kind, int Value) ReadWord(ReadOnlySpan<char> text, ref int at)
    {
        var start = at;
        while (at < text.Length && (char.IsLetter(text[at]) || Words.IsCombiningAccent(text[at])))
            at++;

        return PeriodWords.Classify(Words.Fold(text[start..at]));
    }

    private static bool IsSeparator(ReadOnlySpan<char> text, int at) =>
        text[at] switch
        {
            '\'' or '’' => true,
            // Between digits, as in 2020,1, a comma is a decimal mark or parts two cells.
            ',' => at + 1 == text.Length || text[at + 1] == ' ' || char.IsLetter(text[0]),
            '-' or '/' or '.' or ':' or '_' or '–' or '‐' or '‑' or '°' or '*' or ' ' or '\u00A0' or '\u202F' => at > 0,
            _ => false,
        };

    private static bool IsYear(int year) => year is >= 1000 and <= 2999;

    private static TimePeriod? Week(int year, int week)
    {
        if (!IsYear(year) || week < 1 || week > WeekYearRules.Iso.GetWeeksInWeekYear(year))
            return null;

        var monday = LocalDate.FromWeekYearWeekAndDay(year, week, IsoDayOfWeek.Monday);
        return TimePeriod.Containing(monday, Frequency.Weekly);
    }
}
