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
    public static int Month(string word)
    {
        var index = IndexOfPrefix(Months, word);
        return index < 0 ? 0 : index % 12 + 1;
    }

    /// <summary>The word's letter in the shape of a period (see <see cref="PeriodText"/>) and its value.</summary>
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
            "de" or "of" or "st" or "nd" or "rd" or "th" or "o" or "feira" => (PeriodText.Filler, 0),
            _ => ClassifyName(word),
        };

    private static (char Kind, int Value) ClassifyName(string word)
    {
        var month = Month(word);
        if (month > 0)
            return ('M', month);

        var isWeekday = IndexOfPrefix(Weekdays, word) >= 0;
        return (isWeekday ? PeriodText.Filler : PeriodText.Foreign, 0);
    }

    private static int IndexOfPrefix(string[] names, string word) =>
        word.Length < 3 ? -1 : Array.FindIndex(names, name => name.StartsWith(word, StringComparison.Ordinal));
}
