using System.CommandLine;
using Archive.Formats;
using Archive.UseCases.Data;

namespace Archive.Cli.Parsing;

/// <summary>The options that settle how a file is written, where its content leaves that in doubt.</summary>
internal sealed class FileConventionOptions(ArchiveCommand command)
{
    private readonly Option<string?> _dateOrder = command.Option(
        "--date-order",
        "dmy|mdy",
        "How to read dates such as 03/04/2020."
    );
    private readonly Option<string?> _dateSystem = command.Option(
        "--date-system",
        "1900|1904",
        "The year that bare day numbers such as 43831 count from. Default: 1900."
    );
    private readonly Option<string?> _decimal = command.Option(
        "--decimal",
        "point|comma",
        "How to read numbers such as 1.234."
    );
    private readonly Option<string?> _encoding = command.Option(
        "--encoding",
        "NAME",
        "The text encoding, such as latin1."
    );
    private readonly Option<string?> _sheet = command.Option(
        "--sheet",
        "NAME|N",
        "The one sheet of a workbook to read."
    );

    public ImportOptions Read(CommandContext call) =>
        new()
        {
            DateOrder = call.Read(_dateOrder, ImportReleases.ParseDateOrder),
            DaysFrom1904 = call.Read(_dateSystem, ImportReleases.CountsFrom1904) ?? false,
            DecimalMark = call.Read(_decimal, ImportReleases.ParseDecimalMark),
            Encoding = call.Get(_encoding),
            Sheet = call.Get(_sheet),
        };
}
