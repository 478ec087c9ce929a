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

    /// <summary>
    /// A date or a period, bare or after the series' name, and perhaps with a remark: <c>Sep-61 [1954 prices]</c>,
    /// <c>gdp_2020Q1</c>.
    /// </summary>
    Plain,
}

/// <summary>A column's name taken apart.</summary>
/// <param name="Series">Empty where the name is only the vintage.</param>
/// <param name="Label">The vintage, as <see cref="PeriodText"/> reads it.</param>
internal sealed partial record VintageHeader(VintageStyle Style, string Series, string Label)
{
    /// <summary>ALFRED's label for the end of time, which is no vintage.</summary>
    public const string OpenEnd = "99991231";

    /// <summary>Null when the name holds no vintage.</summary>
    public static VintageHeader? Parse(string name)
    {
        if (name.Length > Names.MaxSeriesNameLength)
            return null;

        return ParseBare(name) ?? ParseWithFullYear(name) ?? ParseWithShortYear(name);
    }

    /// <summary>
    /// The Philadelphia Fed's quarterly vintages hold what was known on the 15th of the quarter's middle month.
    /// </summary>
    public Publication Adjusted(Publication byLabel)
    {
        if (Style != VintageStyle.Philadelphia || !Label.Contains('Q', StringComparison.OrdinalIgnoreCase))
            return byLabel;

        var quarterEnd = byLabel.When.Day;
        var middle = new LocalDate(quarterEnd.Year, quarterEnd.Month - 1, 15);
        return byLabel with { When = Moment.EndOf(middle) };
    }

    /// <summary>A vintage with no series before it, and perhaps a remark after it.</summary>
    private static VintageHeader? ParseBare(string name)
    {
        var hasClock = PeriodText.IndexOfClock(name) < name.Length;
        var firstWord = hasClock ? name : name.Split(' ', '[', '(')[0];
        var beforeRemark = name.Split('[', '(')[0].Trim();
        var label = Array.Find([firstWord, name, beforeRemark], IsLabel);
        return label is null ? null : new VintageHeader(VintageStyle.Plain, Series: "", label);
    }

    private static VintageHeader? ParseWithFullYear(string name)
    {
        var match = WithFullYear().Match(name);
        var label = match.Groups["label"].Value;
        if (!match.Success || !(IsLabel(label) || label == OpenEnd))
            return null;

        var isEightDigits = label.Length >= 8 && label.All(char.IsAsciiDigit);
        var style = isEightDigits ? VintageStyle.Alfred : VintageStyle.Plain;
        return new VintageHeader(style, match.Groups["series"].Value, label);
    }

    private static VintageHeader? ParseWithShortYear(string name)
    {
        var match = WithShortYear().Match(name);
        if (!match.Success)
            return null;

        var parts = match.Groups;
        var year = PeriodText.FullYear(int.Parse(parts["year"].ValueSpan, CultureInfo.InvariantCulture));
        var label = parts["day"].Success ? $"{year}-{parts["month"]}-{parts["day"]}" : $"{year}{parts["part"]}";
        return IsLabel(label) ? new VintageHeader(VintageStyle.Philadelphia, parts["series"].Value, label) : null;
    }

    private static bool IsLabel(string text) =>
        text.Length > 4
        && PeriodText.IsPeriod(text)
        && (!NumberText.IsNumber(text) || text is ['1', '9', ..] or ['2', '0', ..]);

    [GeneratedRegex(
        "^(?<series>.+?)(?:[_ .@-]|(?<![0-9]))(?<label>(?:19|20|99)[0-9]{2}"
            + "(?:[0-9]{4}|[-_.]?[0-9]{2}|[-_.][0-9]{2}[-_.][0-9]{2}|[-_:]?[QqMm][0-9]{1,2}))$"
    )]
    private static partial Regex WithFullYear();

    [GeneratedRegex(
        "^(?<series>.+?)(_?(?<year>[0-9]{2})(?<part>[QqMm][0-9]{1,2})"
            + "|_(?<month>[0-9]{2})(?<day>[0-9]{2})(?<year>[0-9]{2}))$"
    )]
    private static partial Regex WithShortYear();
}
