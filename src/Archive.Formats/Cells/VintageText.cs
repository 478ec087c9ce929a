using System.Globalization;
using System.Text.RegularExpressions;
using Archive.Core;
using NodaTime;

namespace Archive.Formats.Cells;

/// <summary>The publication time that a vintage's label stands for.</summary>
internal static partial class VintageText
{
    /// <summary>A day is stated. A longer period is assumed to mean its last day, which errs late.</summary>
    public static Publication Of(TimePeriod label) =>
        new(Moment.EndOf(label.LastDay), label.Frequency == Frequency.Daily ? Basis.Stated : Basis.Assumed);

    /// <summary>
    /// As <see cref="Of(TimePeriod)"/>, with the time of day that follows the date in its text. Null when that cannot
    /// be read.
    /// </summary>
    public static Publication? Of(TimePeriod label, string text)
    {
        var clockAt = PeriodText.IndexOfClock(text);
        if (clockAt == text.Length)
            return Of(label);

        var clock = NormalizeClock(text[(clockAt + 1)..]);

        // Spreadsheets and data frames write a bare date as its midnight, which would put the data a day early.
        var isMidnight = clock.AsSpan().IndexOfAnyExcept('0', ':', '.') < 0;
        if (isMidnight)
            return Of(label);

        var padding = clock[1] == ':' ? "0" : "";
        return Moment.TryParse($"{label}T{padding}{clock}", out var moment) ? new(moment, Basis.Stated) : null;
    }

    /// <summary>
    /// Where days a month or more apart all lie on one edge of their periods, as labels of vintages do, the periods
    /// that they name. Otherwise null.
    /// </summary>
    public static TimePeriod[]? AsLabels(Publication[] vintages, Func<TimePeriod, LocalDate> edge)
    {
        var days = Array.ConvertAll(vintages, vintage => TimePeriod.Containing(vintage.When.Day, Frequency.Daily));
        if (!vintages.All(vintage => vintage.When.IsDay))
            return null;

        if (Spacing.Of(days) is not { } spacing || spacing < Frequency.Monthly)
            return null;

        var lieOnEdge = days.Distinct().All(day => day.FirstDay == edge(day.As(spacing)));
        return lieOnEdge ? Array.ConvertAll(days, day => day.As(spacing)) : null;
    }

    /// <summary>The time on the 24-hour clock, with no spaces, and with Z for UTC.</summary>
    private static string NormalizeClock(string text)
    {
        var clock = text.ToUpperInvariant()
            .Replace("UTC", "Z", StringComparison.Ordinal)
            .Replace("GMT", "Z", StringComparison.Ordinal)
            .Replace(" ", "", StringComparison.Ordinal);
        var match = TwelveHourClock().Match(clock);
        if (!match.Success)
            return clock;

        var hour = int.Parse(match.Groups["hour"].ValueSpan, CultureInfo.InvariantCulture) % 12;
        if (match.Groups["half"].Value == "P")
            hour += 12;

        return $"{hour}{match.Groups["minutes"]}{match.Groups["zone"]}";
    }

    [GeneratedRegex("^(?<hour>0?[1-9]|1[0-2])(?<minutes>:[0-9:.]+)(?<half>[AP])M(?<zone>.*)$")]
    private static partial Regex TwelveHourClock();
}
