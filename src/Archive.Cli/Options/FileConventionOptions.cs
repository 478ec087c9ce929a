using System.CommandLine;
using Archive.Cli.Parsing;
using Archive.UseCases.Data;

namespace Archive.Cli.Options;

/// <summary>The options that settle how a file is written, where its content leaves that in doubt.</summary>
internal sealed class FileConventionOptions(ArchiveCommand command)
{
    private readonly Option<string?> _dateOrder = command.AddOption(
        "--date-order",
        "dmy|mdy",
        "How to read dates such as 03/04/2020."
    );
    private readonly Option<string?> _dateSystem = command.AddOption(
        "--date-system",
        "1900|1904",
        "The year that bare day numbers such as 43831 count from. Default: 1900."
    );
    private readonly Option<string?> _decimal = command.AddOption(
        "--decimal",
        "point|comma",
        "How to read numbers such as 1.234."
    );
    private readonly Option<string?> _encoding = command.AddOption(
        "--encoding",
        "NAME",
        "The text encoding, such as latin1."
    );
    private readonly Option<string?> _sheet = command.AddOption(
        "--sheet",
        "NAME|N",
        "The one sheet of a workbook to read."
    );

    public ReadingOptions Read(CommandContext context) =>
        new()
        {
            DayFirst = context.Parse(_dateOrder, ReadingOptions.ParseDayFirst),
            DaysFrom1904 = context.Parse(_dateSystem, ReadingOptions.ParseDaysFrom1904) ?? false,
            DecimalComma = context.Parse(_decimal, ReadingOptions.ParseDecimalComma),
            Encoding = context.Get(_encoding),
            Sheet = context.Get(_sheet),
        };
}
