namespace Archive.Formats.Cells;

/// <summary>The English and Portuguese words that periods are written with. All arguments are folded.</summary>
internal static class PeriodWords
{
    private static readonly string[] Months =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
        "janeiro",
        "fevereiro",
        "marco",
        "abril",
        "maio",
        "junho",
        "julho",
        "agosto",
        "setembro",
        "outubro",
        "novembro",
        "dezembro",
    ];

    private static readonly string[] Weekdays =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
        "segunda",
        "terca",
        "quarta",
        "quinta",
        "sexta",
        "sabado",
        "domingo",
    ];

    /// <summary>1 to 12 for a month's name or its first three letters or more, else 0.</summary>
    public static int Month(string word) => IndexOf(Months, word) is var at and >= 0 ? at % 12 + 1 : 0;

    /// <summary>The word's letter in the shape of a period (see <see cref="PeriodText"/>) and its value; a space for filler, '?' for anything else.</summary>
    public static (char Kind, int Value) Classify(string word) =>
        word switch
        {
            "q"
            or "qtr"
            or "quarter"
            or "t"
            or "tri"
            or "trim"
            or "trimestre"
            or "ot"
            or "otri"
            or "otrim"
            or "otrimestre" => ('Q', 0),
            "s" or "h" or "sem" or "semestre" or "half" or "osem" or "osemestre" => ('S', 0),
            "m" => ('m', 0),
            "w" => ('W', 0),
            "i" or "ii" or "iii" => ('R', word.Length),
            "iv" => ('R', 4),
            "first" or "primeiro" => ('n', 1),
            "second" or "segundo" => ('n', 2),
            "third" or "terceiro" => ('n', 3),
            "fourth" or "quarto" => ('n', 4),
            "de" or "of" or "st" or "nd" or "rd" or "th" or "o" or "feira" => (' ', 0),
            _ => Month(word) is var month and > 0 ? ('M', month) : (IndexOf(Weekdays, word) >= 0 ? ' ' : '?', 0),
        };

    private static int IndexOf(string[] names, string word) =>
        word.Length < 3 ? -1 : Array.FindIndex(names, name => name.StartsWith(word, StringComparison.Ordinal));
}
