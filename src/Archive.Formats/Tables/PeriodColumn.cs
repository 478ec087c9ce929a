using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Tables;

/// <summary>Reads a column of periods, settling from the whole of it what one cell cannot show.</summary>
internal sealed partial class PeriodColumn(string[] texts, Func<int, string> place, Notes notes)
{
    private const string Flags = "--date-order dmy or --date-order mdy";

    private static readonly int Epoch1900 = new DateOnly(1899, 12, 30).DayNumber;
    private static readonly int Epoch1904 = new DateOnly(1904, 1, 1).DayNumber;

    private readonly string[] _distinct = [.. texts.Distinct()];

    /// <summary>
    /// True for a period, a spreadsheet's day number, or what may be a period in the company of others.
    /// </summary>
    public static bool Accepts(string text) => StandsAlone(text) || PeriodRuns.MayHold(text);

    public static RefusalException Unreadable(string text, string place) =>
        new(
            "period.unreadable",
            text.Length == 0 ? "This row has no date or period." : $"{Words.Quote(text)} is not a date or a period.",
            "Write it as 2020, 2020-Q2, 2020-05 or 2020-05-29.",
            place
        );

    public TimePeriod[] Read(ImportOptions options, DateOrder? customary)
    {
        var periods = ReadAsRun() ?? ReadOneByOne(options, customary);
        NoteShortYears();

        var periodByText = _distinct.Zip(periods).ToDictionary();
        return Array.ConvertAll(texts, text => periodByText[text]);
    }

    private static bool StandsAlone(string text) => PeriodText.IsPeriod(text) || SerialDay(text) is not null;

    /// <summary>A spreadsheet's day number: five digits, and perhaps a fraction for the time of day.</summary>
    private static int? SerialDay(string text)
    {
        var hasFraction = text.Length > 6 && text[5] is '.' or ',' && NumberText.IsNumber(text);
        if (text.Length != 5 && !hasFraction)
            return null;

        if (!int.TryParse(text.AsSpan(0, 5), NumberStyles.None, CultureInfo.InvariantCulture, out var days))
            return null;

        return days is >= 10_000 and < 80_000 ? days : null;
    }

    /// <summary>
    /// True for dates that keep one day of the month across years or quarters, or start four months
    /// or more. Read the other way they would bunch in one month.
    /// </summary>
    private static bool IsRegular(TimePeriod?[] periods)
    {
        var days = periods.OfType<TimePeriod>().Where(period => period.Frequency == Frequency.Daily).ToArray();
        var keepOneDayOfMonth = days.DistinctBy(day => day.FirstDay.Day).Count() == 1;
        if (!keepOneDayOfMonth || days.Length < 3)
            return false;

        var first = days[0].FirstDay;
        return days.Any(day => day.FirstDay.Year != first.Year)
            || Spacing.Of(days) > Frequency.Monthly
            || (days.Length > 3 && first.Day == 1);
    }

    private static string LeadingPart(DateOrder order) => order == DateOrder.DayFirst ? "day" : "month";

    /// <summary>The length where all were read.</summary>
    private static int FirstUnread(TimePeriod?[] periods)
    {
        var index = Array.IndexOf(periods, null);
        return index < 0 ? periods.Length : index;
    }

    private string Place(string text) => place(Array.IndexOf(texts, text));

    private void NoteShortYears()
    {
        var example = Array.Find(_distinct, text => !FourDigits().IsMatch(text));
        if (example is null)
            return;

        notes.Add(
            $"Years of two digits, as in {Words.Quote(example)}, were taken to lie "
                + $"from {PeriodText.FirstShortYear} to {PeriodText.FirstShortYear + 99}."
        );
    }

    private TimePeriod[]? ReadAsRun()
    {
        if (PeriodRuns.Read(_distinct) is not { } run)
            return null;

        notes.Add($"Periods were read as {run.Meaning}: {Words.Quote(_distinct[1])} is {run.Periods[1]}.");
        return run.Periods;
    }

    private TimePeriod[] ReadOneByOne(ImportOptions options, DateOrder? customary)
    {
        var unreadable = Array.Find(_distinct, text => !StandsAlone(text));
        if (unreadable is not null)
            throw Unreadable(unreadable, Place(unreadable));

        var epoch = FindEpoch(options.DaysFrom1904);
        return ReadAsQuartersOrHalves(options.Frequency) ?? ReadInOneOrder(options.DateOrder, customary, epoch);
    }

    /// <summary>
    /// Nothing in bare day numbers shows their system: the firsts of months from 1904 are the ends of months from 1900.
    /// </summary>
    private int FindEpoch(bool from1904)
    {
        var epoch = from1904 ? Epoch1904 : Epoch1900;
        var example = _distinct.Select(SerialDay).FirstOrDefault(days => days is not null);
        if (example is null)
            return epoch;

        var day = new TimePeriod(Frequency.Daily, epoch + example.Value);
        var otherSystem = from1904 ? 1900 : 1904;
        notes.Add(
            $"Numbers were read as spreadsheet dates: {example} is {day}. "
                + $"--date-system {otherSystem} counts from that year instead."
        );
        return epoch;
    }

    /// <summary>
    /// Labels such as 1960:01, 196001 or 1/2020 are quarters where they run from 1 to 4 year after year, and half-years
    /// where they run to 2.
    /// </summary>
    private TimePeriod[]? ReadAsQuartersOrHalves(Frequency? stated)
    {
        if (_distinct.Length == 0 || !_distinct.All(text => NumberedToFour().IsMatch(text)))
            return null;

        var months = Array.ConvertAll(ParseAll(DateOrder.DayFirst, Epoch1900), month => month!.Value.FirstDay);
        var highest = months.Max(month => month.Month);
        var meant = stated ?? (highest == 2 ? Frequency.Semiannual : Frequency.Quarterly);
        var example = Words.Quote(_distinct[0]);

        var spansYears = months.DistinctBy(month => month.Year).Count() > 1;
        var hasEveryNumber = months.DistinctBy(month => month.Month).Count() == meant.PerYear();
        if (stated is null && !(spansYears && hasEveryNumber))
        {
            var lookLikeQuarters = _distinct.All(text => text.Length == 6 && text[4] is '.' or ':');
            if (lookLikeQuarters)
                notes.Add(
                    $"Periods such as {example} were read as months; --frequency quarterly reads them as quarters."
                );

            return null;
        }

        if (meant is not (Frequency.Quarterly or Frequency.Semiannual) || highest > meant.PerYear())
            return null;

        notes.Add(
            $"Periods such as {example} were read as {meant.Name()}, since none is numbered above {meant.PerYear()}; "
                + "--frequency monthly reads them as months."
        );
        return Array.ConvertAll(months, month => PeriodText.Numbered(meant, month.Year, month.Month)!.Value);
    }

    private TimePeriod[] ReadInOneOrder(DateOrder? stated, DateOrder? customary, int epoch)
    {
        var dayFirst = ParseAll(DateOrder.DayFirst, epoch);
        var monthFirst = ParseAll(DateOrder.MonthFirst, epoch);
        var order = stated ?? FindOrder(dayFirst, monthFirst, customary);
        var periods = order == DateOrder.DayFirst ? dayFirst : monthFirst;
        var misfit = FirstUnread(periods);
        if (misfit == periods.Length)
            return Array.ConvertAll(periods, period => period!.Value);

        var inOtherOrder = order == DateOrder.DayFirst ? monthFirst : dayFirst;
        var reason = stated is null ? $"{Words.Quote(_distinct[FirstUnread(inOtherOrder)])} has" : "--date-order says";
        throw new RefusalException(
            "period.mixed_order",
            $"{Words.Quote(_distinct[misfit])} cannot have the {LeadingPart(order)} first, as {reason}.",
            "Write all dates in one order, best as 2020-05-29.",
            Place(_distinct[misfit])
        );
    }

    /// <summary>The order that reads further down the column.</summary>
    private DateOrder FindOrder(TimePeriod?[] dayFirst, TimePeriod?[] monthFirst, DateOrder? customary)
    {
        var readDayFirst = FirstUnread(dayFirst);
        var readMonthFirst = FirstUnread(monthFirst);
        if (readDayFirst == _distinct.Length && readMonthFirst == _distinct.Length)
            return ChooseByRegularity(dayFirst, monthFirst, customary);

        return readDayFirst > readMonthFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }

    private DateOrder ChooseByRegularity(TimePeriod?[] dayFirst, TimePeriod?[] monthFirst, DateOrder? customary)
    {
        var differing = dayFirst.AsSpan().CommonPrefixLength(monthFirst);
        if (differing == dayFirst.Length)
            return DateOrder.DayFirst;

        var example = _distinct[differing];
        var isRegularDayFirst = IsRegular(dayFirst);
        if (isRegularDayFirst == IsRegular(monthFirst))
            return customary ?? throw Ambiguous(example, dayFirst[differing], monthFirst[differing]);

        var order = isRegularDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
        if (order != customary)
            notes.Add(
                $"Dates such as {Words.Quote(example)} were read with the {LeadingPart(order)} first, "
                    + $"which makes them one a month or fewer; {Flags} settles it."
            );

        return order;
    }

    private RefusalException Ambiguous(string text, TimePeriod? dayFirst, TimePeriod? monthFirst) =>
        new(
            "period.ambiguous",
            $"{Words.Quote(text)} is ambiguous: it may be {dayFirst} or {monthFirst}, and no other date tells which.",
            $"Say which with {Flags}.",
            Place(text)
        );

    /// <summary>Null for each text that is no period in that order.</summary>
    private TimePeriod?[] ParseAll(DateOrder order, int epoch)
    {
        // Stored as a number, October's 2020.10 loses its zero, while January stays 2020.01.
        var hasPaddedMonths = _distinct.Any(text => text.Length == 7 && text[4] == '.');
        var dropsZeros = hasPaddedMonths && !_distinct.Any(text => OnlyDecimal(text) is >= '2' and <= '9');
        return Array.ConvertAll(_distinct, Parse);

        TimePeriod? Parse(string text)
        {
            if (SerialDay(text) is { } days)
                return new TimePeriod(Frequency.Daily, epoch + days);

            var isOctober = dropsZeros && OnlyDecimal(text) == '1';
            return PeriodText.ParseOrNull(isOctober ? text + "0" : text, order);
        }
    }

    /// <summary>The last character of a text such as 2020.1; null for any other shape.</summary>
    private static char? OnlyDecimal(string text) => text.Length == 6 && text[4] == '.' ? text[5] : null;

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FourDigits();

    [GeneratedRegex(@"^([12][0-9]{3}([:./ ]0?|0|-)[1-4]|[1-4][/.][12][0-9]{3})\z")]
    private static partial Regex NumberedToFour();
}
