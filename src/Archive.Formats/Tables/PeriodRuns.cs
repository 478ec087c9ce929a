using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Tables;

/// <summary>
/// Spellings of periods that one cell cannot prove, since it may mean something else. A column proves one by running on
/// with no gap.
/// </summary>
internal static partial class PeriodRuns
{
    /// <summary>How far a rounded fraction of a year may lie from the start of its month, in months.</summary>
    private const double Tolerance = 0.06;

    private static readonly PeriodSpelling[] Spellings =
    [
        new("fractions of a year", Fractional(), MinRun: 3, ReadFraction),
        new("a month and a year", MonthAndYear(), MinRun: 3, ReadMonthAndYear),
        new("a year and a month", YearAndMonth(), MinRun: 3, ReadYearAndMonth),
        // Four in a row are also four day numbers.
        new("a year and a quarter", YearAndQuarter(), MinRun: 5, ReadYearAndQuarter),
        new("fiscal years, named by their start", TwoYears(), MinRun: 3, ReadFiscalYear),
    ];

    public static bool MayHold(string text) => Spellings.Any(spelling => spelling.Read(text) is not null);

    /// <summary>Null where the texts, which are distinct, are no run in any of these spellings.</summary>
    public static (TimePeriod[] Periods, string Meaning)? Read(string[] texts)
    {
        foreach (var spelling in Spellings)
        {
            if (texts.Length < spelling.MinRun || texts.Any(text => spelling.Read(text) is null))
                continue;

            var written = Array.ConvertAll(texts, text => spelling.Read(text)!.Value);
            var frequency = Spacing.Of(written) ?? written[0].Frequency;
            var periods = Array.ConvertAll(written, period => period.As(frequency));

            // Whole years need no proof.
            var areWholeYears = texts.All(text => text.Length == 4);
            if (!areWholeYears && IsUnbroken(periods))
                return (periods, spelling.Meaning);
        }

        return null;
    }

    private static bool IsUnbroken(TimePeriod[] periods) =>
        periods.Max().Since(periods.Min()) + 1 == periods.Length && periods.Distinct().Count() == periods.Length;

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>R writes April 2020 as 2020.25.</summary>
    private static TimePeriod? ReadFraction(GroupCollection parts)
    {
        var months = 12 * double.Parse($"0.{parts[2].Value}0", CultureInfo.InvariantCulture);
        var wholeMonths = Math.Round(months);
        if (Math.Abs(months - wholeMonths) > Tolerance)
            return null;

        return PeriodText.Numbered(Frequency.Monthly, Number(parts[1]), (int)wholeMonths + 1);
    }

    private static TimePeriod? ReadMonthAndYear(GroupCollection parts) =>
        PeriodText.Numbered(Frequency.Monthly, PeriodText.FullYear(Number(parts[2])), Number(parts[1]));

    private static TimePeriod? ReadYearAndMonth(GroupCollection parts)
    {
        var year = PeriodText.FullYear(Number(parts[1]));
        var month = PeriodWords.Month(Words.Fold(parts[2].ValueSpan));
        return PeriodText.Numbered(Frequency.Monthly, year, month);
    }

    private static TimePeriod? ReadYearAndQuarter(GroupCollection parts) =>
        PeriodText.Numbered(Frequency.Quarterly, Number(parts[1]), Number(parts[2]));

    private static TimePeriod? ReadFiscalYear(GroupCollection parts)
    {
        var start = Number(parts[1]);
        var endsNextYear = (Number(parts[2]) - start - 1) % 100 == 0;
        return endsNextYear ? PeriodText.Numbered(Frequency.Annual, start, 1) : null;
    }

    [GeneratedRegex(@"^((?:1[89]|20)[0-9]{2})(?:[.,]([0-9]{1,20}))?\z")]
    private static partial Regex Fractional();

    [GeneratedRegex(@"^([0-9]{1,2})/([0-9]{2})\z")]
    private static partial Regex MonthAndYear();

    [GeneratedRegex(@"^([0-9]{1,2})-([A-Za-z]{3})\z")]
    private static partial Regex YearAndMonth();

    [GeneratedRegex(@"^((?:19|20)[0-9]{2})([1-4])\z")]
    private static partial Regex YearAndQuarter();

    [GeneratedRegex(@"^([12][0-9]{3})[-/]([0-9]{2}|[0-9]{4})\z")]
    private static partial Regex TwoYears();

    /// <param name="MinRun">The shortest run that proves it.</param>
    private sealed record PeriodSpelling(
        string Meaning,
        Regex Shape,
        int MinRun,
        Func<GroupCollection, TimePeriod?> Period
    )
    {
        public TimePeriod? Read(string text) =>
            Shape.Match(text) is { Success: true } match ? Period(match.Groups) : null;
    }
}
