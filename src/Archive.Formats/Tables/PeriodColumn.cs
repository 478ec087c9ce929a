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

    /// <summary>True for a period, a spreadsheet's day number, or what may be a period in the company of others.</summary>
    public static bool Accepts(string text) => StandsAlone(text) || PeriodRuns.MayHold(text);

    public static RefusalException Unreadable(string text, string place) =>
        new(
            "period.unreadable",
            text.Length == 0 ? "This row has no date or period." : $"{Words.Quote(text)} is not a date or a period.",
            "Write it as 2020, 2020-Q2, 2020-05 or 2020-05-29.",
            place
        );

    public TimePeriod[] Read(ImportOptions options, DateOrder? custom)
    {
        var periods = AsRun() ?? OneByOne(options, custom);
        if (Array.Find(_distinct, text => !FourDigits().IsMatch(text)) is { } brief)
            notes.Add(
                $"Years of two digits, as in {Words.Quote(brief)}, were taken to lie from {PeriodText.FirstShortYear} to {PeriodText.FirstShortYear + 99}."
            );
        var read = _distinct.Zip(periods).ToDictionary();
        return Array.ConvertAll(texts, text => read[text]);
    }

    private static bool StandsAlone(string text) => PeriodText.IsPeriod(text) || Serial(text) is not null;

    private static int? Serial(string text) =>
        (text.Length == 5 || (text.Length > 6 && text[5] is '.' or ',' && NumberText.IsNumber(text)))
        && int.TryParse(text.AsSpan(0, 5), NumberStyles.None, CultureInfo.InvariantCulture, out var days)
        && days is >= 10_000 and < 80_000
            ? days
            : null;

    /// <summary>
    /// True for dates that keep one day of the month across years or quarters, or start four months
    /// or more. Read the other way they would bunch in one month.
    /// </summary>
    private static bool IsRegular(TimePeriod[] periods)
    {
        var days = periods.Where(period => period.Frequency == Frequency.Daily).ToArray();
        return days.DistinctBy(day => day.FirstDay.Day).Count() == 1
            && days.Length > 2
            && (
                days.Any(day => day.FirstDay.Year != days[0].FirstDay.Year)
                || Spacing.Of(days) > Frequency.Monthly
                || (days.Length > 3 && days[0].FirstDay.Day == 1)
            );
    }

    private string Place(string text) => place(Array.IndexOf(texts, text));

    private TimePeriod[]? AsRun()
    {
        if (PeriodRuns.Read(_distinct) is not var (periods, meaning))
            return null;
        notes.Add($"Periods were read as {meaning}: {Words.Quote(_distinct[1])} is {periods[1]}.");
        return periods;
    }

    private TimePeriod[] OneByOne(ImportOptions options, DateOrder? custom)
    {
        if (Array.Find(_distinct, text => !StandsAlone(text)) is { } bad)
            throw Unreadable(bad, Place(bad));
        var epoch = FindEpoch(options.DaysFrom1904);
        return AsQuartersOrHalves(options.Frequency) ?? InOrder(options.DateOrder, custom, epoch);
    }

    /// <summary>Nothing in bare day numbers shows their system: the firsts of months from 1904 are the ends of months from 1900.</summary>
    private int FindEpoch(bool from1904)
    {
        var epoch = from1904 ? Epoch1904 : Epoch1900;
        if (_distinct.Select(Serial).FirstOrDefault(days => days is not null) is { } first)
            notes.Add(
                $"Numbers were read as spreadsheet dates: {first} is {new TimePeriod(Frequency.Daily, epoch + first)}. "
                    + $"--date-system {(from1904 ? 1900 : 1904)} counts from that year instead."
            );
        return epoch;
    }

    /// <summary>Labels such as 1960:01, 196001 or 1/2020 are quarters where they run from 1 to 4 year after year, and half-years where they run to 2.</summary>
    private TimePeriod[]? AsQuartersOrHalves(Frequency? stated)
    {
        if (_distinct.Length == 0 || !_distinct.All(text => NumberedToFour().IsMatch(text)))
            return null;
        var months = Array.ConvertAll(Parse(DateOrder.DayFirst, Epoch1900), month => month!.Value.FirstDay);
        var highest = months.Max(month => month.Month);
        var meant = stated ?? (highest == 2 ? Frequency.Semiannual : Frequency.Quarterly);
        var runsOn =
            months.DistinctBy(month => month.Year).Count() > 1
            && months.DistinctBy(month => month.Month).Count() == meant.PerYear();
        if (stated is null && !runsOn && _distinct.All(text => text is [_, _, _, _, '.' or ':', _]))
            notes.Add(
                $"Periods such as {Words.Quote(_distinct[0])} were read as months; --frequency quarterly reads them as quarters."
            );
        if (
            meant is not (Frequency.Quarterly or Frequency.Semiannual)
            || highest > meant.PerYear()
            || (stated is null && !runsOn)
        )
            return null;
        notes.Add(
            $"Periods such as {Words.Quote(_distinct[0])} were read as {meant.Name()}, since none is numbered above {meant.PerYear()}; "
                + "--frequency monthly reads them as months."
        );
        return Array.ConvertAll(months, month => PeriodText.Numbered(meant, month.Year, month.Month)!.Value);
    }

    private TimePeriod[] InOrder(DateOrder? stated, DateOrder? custom, int epoch)
    {
        var dayFirst = Parse(DateOrder.DayFirst, epoch);
        var monthFirst = Parse(DateOrder.MonthFirst, epoch);
        var notDayFirst = Array.IndexOf(dayFirst, null);
        var notMonthFirst = Array.IndexOf(monthFirst, null);
        var order = stated
            ?? (
                notDayFirst < 0 && notMonthFirst < 0 ? Choose(dayFirst, monthFirst, custom)
                : (uint)notDayFirst > (uint)notMonthFirst ? DateOrder.DayFirst
                : DateOrder.MonthFirst
            );
        var (periods, odd, proof) =
            order == DateOrder.DayFirst
                ? (dayFirst, notDayFirst, notMonthFirst)
                : (monthFirst, notMonthFirst, notDayFirst);
        if (odd < 0)
            return Array.ConvertAll(periods, period => period!.Value);
        var reason = stated is null ? $"{Words.Quote(_distinct[proof])} has" : "--date-order says";
        throw new RefusalException(
            "period.mixed_order",
            $"{Words.Quote(_distinct[odd])} cannot have the {First(order)} first, as {reason}.",
            "Write all dates in one order, best as 2020-05-29.",
            Place(_distinct[odd])
        );
    }

    private DateOrder Choose(TimePeriod?[] dayFirst, TimePeriod?[] monthFirst, DateOrder? custom)
    {
        var differing = dayFirst.AsSpan().CommonPrefixLength(monthFirst);
        if (differing == dayFirst.Length)
            return DateOrder.DayFirst;
        var byDay = IsRegular([.. dayFirst.OfType<TimePeriod>()]);
        var byMonth = IsRegular([.. monthFirst.OfType<TimePeriod>()]);
        if (byDay == byMonth)
        {
            return custom
                ?? throw new RefusalException(
                    "period.ambiguous",
                    $"{Words.Quote(_distinct[differing])} is ambiguous: it may be {dayFirst[differing]} or {monthFirst[differing]}, and no other date tells which.",
                    $"Say which with {Flags}.",
                    Place(_distinct[differing])
                );
        }

        var order = byDay ? DateOrder.DayFirst : DateOrder.MonthFirst;
        if (order != custom)
            notes.Add(
                $"Dates such as {Words.Quote(_distinct[differing])} were read with the {First(order)} first, which makes them one a month or fewer; {Flags} settles it."
            );
        return order;
    }

    private static string First(DateOrder order) => order == DateOrder.DayFirst ? "day" : "month";

    private TimePeriod?[] Parse(DateOrder order, int epoch)
    {
        // Stored as a number, October's 2020.10 loses its zero, while January stays 2020.01.
        var dropsZeros =
            _distinct.Any(text => text is [_, _, _, _, '.', _, _])
            && !_distinct.Any(text => text is [_, _, _, _, '.', >= '2' and <= '9']);
        return Array.ConvertAll(_distinct, text => Serial(text) is { } days
                ? new TimePeriod(Frequency.Daily, epoch + days)
            : PeriodText.TryParse(
                dropsZeros && text is [_, _, _, _, '.', '1'] ? text + "0" : text,
                order,
                out var period
            )
                ? period
            : default(TimePeriod?));
    }

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FourDigits();

    [GeneratedRegex(@"^([12][0-9]{3}([:./ ]0?|0|-)[1-4]|[1-4][/.][12][0-9]{3})\z")]
    private static partial Regex NumberedToFour();
}
