using Archive.Core;

namespace Archive.Formats.Cells;

/// <summary>The publication time that a vintage's label stands for.</summary>
internal static class VintageText
{
    /// <summary>A day is stated. A longer period is assumed to mean its last day, which errs late.</summary>
    public static Publication Of(TimePeriod label) => new(Moment.EndOf(label.LastDay), label.Frequency == Frequency.Daily ? Basis.Stated : Basis.Assumed);

    /// <summary>As <see cref="Of(TimePeriod)"/>, with the time of day that follows the date in its text. Null when that cannot be read.</summary>
    public static Publication? Of(TimePeriod label, string text)
    {
        var clock = text[PeriodText.ClockAt(text)..].ToUpperInvariant().Replace("UTC", "Z", StringComparison.Ordinal).Replace("GMT", "Z", StringComparison.Ordinal);
        if (clock.Length == 0)
            return Of(label);
        clock = clock[1..].Replace(" ", "", StringComparison.Ordinal);

        // Spreadsheets and data frames write a bare date as its midnight, which would put the data a day early.
        if (clock.AsSpan().IndexOfAnyExcept('0', ':', '.') < 0)
            return Of(label);
        return Moment.TryParse($"{label}T{(clock[1] == ':' ? "0" : "")}{clock}", out var moment) ? new(moment, Basis.Stated) : null;
    }
}
