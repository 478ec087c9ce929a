using Archive.Core;
using Archive.Formats;
using Archive.Formats.Cells;

namespace Archive.UseCases.Data;

/// <summary>How to read a file of releases or of forecasts. Whatever is null is found from the file.</summary>
internal sealed record ReadingOptions
{
    public string? Dataset { get; init; }

    /// <summary>The name of the file's layout.</summary>
    public string? Format { get; init; }

    public Frequency? Frequency { get; init; }

    /// <summary>True reads 03/04/2020 as 3 April, and false as 4 March.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>True when bare day numbers are those of a spreadsheet that counts from 1904.</summary>
    public bool DaysFrom1904 { get; init; }

    /// <summary>True where a comma marks the decimals, and false where a point does.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The name of a text encoding, such as <c>latin1</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The one sheet of a workbook to read, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    public static bool ParseDayFirst(string text) => Spelling.OneOf(text, ["dmy", "mdy"], "order of dates") == "dmy";

    public static bool ParseDaysFrom1904(string text) =>
        Spelling.OneOf(text, ["1900", "1904"], "date system") == "1904";

    public static bool ParseDecimalComma(string text) =>
        Spelling.OneOf(text, ["point", "comma"], "decimal mark") == "comma";

    internal ImportOptions ToImportOptions() =>
        new()
        {
            Dataset = Dataset,
            Format = Format,
            Frequency = Frequency,
            DateOrder = DayFirst switch
            {
                true => DateOrder.DayFirst,
                false => DateOrder.MonthFirst,
                null => null,
            },
            DaysFrom1904 = DaysFrom1904,
            DecimalMark = DecimalComma switch
            {
                true => DecimalMark.Comma,
                false => DecimalMark.Point,
                null => null,
            },
            Encoding = Encoding,
            Sheet = Sheet,
        };
}
