using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using Archive.Formats.Cells;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>The ways of naming a column after a series and its vintage.</summary>
internal enum VintageStyle
{
    /// <summary><c>GDPC1_19911204</c>.</summary>
    Alfred,

    /// <summary><c>ROUTPUT65Q4</c>, <c>EMPLOY64M12</c> or <c>GDPPLUS_082913</c>.</summary>
    Philadelphia,

    /// <summary>A date or a period, bare or after the series' name, and perhaps with a remark: <c>Sep-61 [1954 prices]</c>, <c>gdp_2020Q1</c>.</summary>
    Plain,
}

/// <summary>A column's name taken apart.</summary>
/// <param name="Series">Empty where the name is only the vintage.</param>
/// <param name="Label">The vintage, as <see cref="PeriodText"/> reads it.</param>
internal sealed partial record VintageHeader(VintageStyle Style, string Series, string Label)
{
    /// <summary>Null when the name holds no vintage.</summary>
    public static VintageHeader? Parse(string name)
    {
        if (name.Length > Names.LongestSeriesName)
            return null;
        if (
            Array.Find(
                [
                    PeriodText.ClockAt(name) < name.Length ? name : name.Split(' ', '[', '(')[0],
                    name,
                    name.Split('[', '(')[0].Trim(),
                ],
                IsLabel
            ) is
            { } bare
        )
            return new(VintageStyle.Plain, "", bare);
        if (
            Dated().Match(name) is { Success: true } dated
            && (IsLabel(dated.Groups[2].Value) || dated.Groups[2].Value == "99991231")
        )
            return new(
                dated.Groups[2].Value is [.., _, _, _, _, _, _, _, _] digits && digits.All(char.IsAsciiDigit)
                    ? VintageStyle.Alfred
                    : VintageStyle.Plain,
                dated.Groups[1].Value,
                dated.Groups[2].Value
            );
        if (ShortYear().Match(name) is not { Success: true } match)
            return null;
        var year = PeriodText.FullYear(int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture));
        var label = match.Groups["day"].Success
            ? $"{year}-{match.Groups["month"]}-{match.Groups["day"]}"
            : $"{year}{match.Groups["part"]}";
        return IsLabel(label) ? new(VintageStyle.Philadelphia, match.Groups["series"].Value, label) : null;
    }

    /// <summary>The Philadelphia Fed's quarterly vintages hold what was known on the 15th of the quarter's middle month.</summary>
    public Publication Adjusted(Publication byLabel) =>
        Style == VintageStyle.Philadelphia && Label.Contains('Q', StringComparison.OrdinalIgnoreCase)
            ? byLabel with
            {
                When = Moment.EndOf(new LocalDate(byLabel.When.Day.Year, byLabel.When.Day.Month - 1, 15)),
            }
            : byLabel;

    private static bool IsLabel(string text) =>
        text.Length > 4
        && PeriodText.IsPeriod(text)
        && (!NumberText.IsNumber(text) || text is ['1', '9', ..] or ['2', '0', ..]);

    [GeneratedRegex(
        @"^(.+?)(?:[_ .@-]|(?<![0-9]))((?:19|20|99)[0-9]{2}(?:[0-9]{4}|[-_.]?[0-9]{2}|[-_.][0-9]{2}[-_.][0-9]{2}|[-_:]?[QqMm][0-9]{1,2}))$"
    )]
    private static partial Regex Dated();

    [GeneratedRegex(
        "^(?<series>.+?)(_?(?<year>[0-9]{2})(?<part>[QqMm][0-9]{1,2})|_(?<month>[0-9]{2})(?<day>[0-9]{2})(?<year>[0-9]{2}))$"
    )]
    private static partial Regex ShortYear();
}
