using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Tables;

/// <summary>Spellings of periods that one cell cannot prove, since it may mean something else. A column proves one by running on with no gap.</summary>
internal static partial class PeriodRuns
{
    /// <summary>In months.</summary>
    private const double Rounding = 0.06;

    private static readonly Way[] All =
    [
        new("fractions of a year", Fractional(), 3, parts => Fraction(Number(parts[1]), parts[2].Value)),
        new("a month and a year", MonthAndYear(), 3, parts =>
            PeriodText.Numbered(Frequency.Monthly, PeriodText.FullYear(Number(parts[2])), Number(parts[1]))
        ),
        new("a year and a month", YearAndMonth(), 3, parts =>
            PeriodText.Numbered(
                Frequency.Monthly,
                PeriodText.FullYear(Number(parts[1])),
                PeriodWords.Month(Words.Fold(parts[2].ValueSpan))
            )
        ),
        // Four in a row are also four day numbers.
        new("a year and a quarter", YearAndQuarter(), 5, parts =>
            PeriodText.Numbered(Frequency.Quarterly, Number(parts[1]), Number(parts[2]))
        ),
        new("fiscal years, named by their start", TwoYears(), 3, parts =>
            (Number(parts[2]) - Number(parts[1]) - 1) % 100 == 0
                ? PeriodText.Numbered(Frequency.Annual, Number(parts[1]), 1)
                : null
        ),
    ];

    public static bool MayHold(string text) => All.Any(spelling => spelling.Read(text) is not null);

    /// <summary>Null where the texts, which are distinct, are no run in any of these spellings.</summary>
    public static (TimePeriod[] Periods, string Meaning)? Read(string[] texts)
    {
        foreach (
            var spelling in All.Where(spelling =>
                texts.Length >= spelling.Fewest && texts.All(text => spelling.Read(text) is not null)
            )
        )
        {
            var written = Array.ConvertAll(texts, text => spelling.Read(text)!.Value);
            var frequency = Spacing.Of(written) ?? written[0].Frequency;
            var periods = Array.ConvertAll(written, period => period.As(frequency));
            // Whole years need no proof.
            if (
                periods.Max().Since(periods.Min()) + 1 == texts.Length
                && periods.Distinct().Count() == texts.Length
                && texts.Any(text => text.Length != 4)
            )
                return (periods, spelling.Meaning);
        }

        return null;
    }

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>R writes April 2020 as 2020.25.</summary>
    private static TimePeriod? Fraction(int year, string decimals) =>
        12 * double.Parse($"0.{decimals}0", CultureInfo.InvariantCulture) is var months
        && Math.Abs(months - Math.Round(months)) <= Rounding
            ? PeriodText.Numbered(Frequency.Monthly, year, (int)Math.Round(months) + 1)
            : null;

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

    /// <param name="Fewest">The shortest run that proves it.</param>
    private sealed record Way(string Meaning, Regex Shape, int Fewest, Func<GroupCollection, TimePeriod?> Period)
    {
        public TimePeriod? Read(string text) =>
            Shape.Match(text) is { Success: true } match ? Period(match.Groups) : null;
    }
}
