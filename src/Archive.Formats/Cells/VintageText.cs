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

    /// <summary>As <see cref="Of(TimePeriod)"/>, with the time of day that follows the date in its text. Null when that cannot be read.</summary>
    public static Publication? Of(TimePeriod label, string text)
    {
        var clock = text[PeriodText.ClockAt(text)..]
            .ToUpperInvariant()
            .Replace("UTC", "Z", StringComparison.Ordinal)
            .Replace("GMT", "Z", StringComparison.Ordinal);
        if (clock.Length == 0)
            return Of(label);
        clock = clock[1..].Replace(" ", "", StringComparison.Ordinal);

        if (TwelveHours().Match(clock) is { Success: true } twelve)
            clock =
                $"{int.Parse(twelve.Groups[1].ValueSpan, CultureInfo.InvariantCulture) % 12 + (twelve.Groups[3].Value == "P" ? 12 : 0)}"
                + $"{twelve.Groups[2]}{twelve.Groups[4]}";
        // Spreadsheets and data frames write a bare date as its midnight, which would put the data a day early.
        if (clock.AsSpan().IndexOfAnyExcept('0', ':', '.') < 0)
            return Of(label);
        return Moment.TryParse($"{label}T{(clock[1] == ':' ? "0" : "")}{clock}", out var moment)
            ? new(moment, Basis.Stated)
            : null;
    }

    /// <summary>
    /// Where days a month or more apart all lie on one edge of their periods, as labels of vintages do, the periods that they name. Otherwise null.
    /// </summary>
    public static TimePeriod[]? AsLabels(Publication[] vintages, Func<TimePeriod, LocalDate> edge)
    {
        var days = Array.ConvertAll(vintages, vintage => TimePeriod.Containing(vintage.When.Day, Frequency.Daily));
        return
            vintages.All(vintage => vintage.When.IsDay)
            && Spacing.Of(days) is { } spacing and >= Frequency.Monthly
            && days.Distinct().All(day => day.FirstDay == edge(day.As(spacing)))
            ? Array.ConvertAll(days, day => day.As(spacing))
            : null;
    }

    [GeneratedRegex("^(0?[1-9]|1[0-2])(:[0-9:.]+)([AP])M(.*)$")]
    private static partial Regex TwelveHours();
}
