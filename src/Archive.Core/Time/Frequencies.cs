namespace Archive.Core;

/// <summary>Names and lengths of frequencies.</summary>
internal static class Frequencies
{
    private static readonly string[][] Spellings =
    [
        ["daily", "d", "day"],
        ["weekly", "w", "week"],
        ["monthly", "m", "month"],
        ["quarterly", "q", "quarter"],
        ["semiannual", "sa", "half-year"],
        ["annual", "a", "y", "year", "yearly"],
    ];

    public static string Name(this Frequency frequency) => Spellings[(int)frequency][0];

    /// <summary>Periods in a year, with FRED's 260 for days.</summary>
    public static int PerYear(this Frequency frequency) =>
        frequency switch
        {
            Frequency.Daily => 260,
            Frequency.Weekly => 52,
            Frequency.Monthly => 12,
            Frequency.Quarterly => 4,
            Frequency.Semiannual => 2,
            _ => 1,
        };

    /// <summary>True where a period's index is a day number.</summary>
    public static bool IsDated(this Frequency frequency) => frequency <= Frequency.Weekly;

    public static Frequency Parse(string text, string? place = null)
    {
        var index = Array.FindIndex(Spellings, names => names.Contains(text.Trim(), StringComparer.OrdinalIgnoreCase));
        if (index >= 0)
            return (Frequency)index;

        var mend = Spelling.Suggest(text, Spellings.Select(names => names[0]));
        throw new RefusalException("frequency.unknown", $"'{text}' is not a frequency.", mend, place);
    }
}
