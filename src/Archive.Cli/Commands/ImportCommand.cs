using System.CommandLine;
using Archive.Cli.Options;
using Archive.Cli.Parsing;
using Archive.Core;
using Archive.UseCases.Data;

namespace Archive.Cli.Commands;

internal sealed class ImportCommand(ArchiveCommand command)
{
    private readonly Argument<string[]> _paths = command.AddListArgument(
        "PATH",
        "Files, folders, .gz, .zip or .tar.xz, or - for standard input. The layout is detected.",
        atLeastOne: true
    );
    private readonly Option<string?> _dataset = command.AddOption(
        "--dataset",
        "D",
        "The dataset to add to. Default: named after the layout or the file."
    );
    private readonly Option<string?> _published = command.AddOption(
        "--published",
        "WHEN",
        "When it was published, if the content does not say. Default: from the file's name, else now."
    );
    private readonly Option<string?> _zone = command.AddOption(
        "--zone",
        "ZONE",
        "A new dataset's time zone, such as America/Sao_Paulo. Default: UTC."
    );
    private readonly Option<string?> _series = command.AddOption(
        "--series",
        "NAME",
        "The name of the series in a file that holds one."
    );
    private readonly Option<string?> _format = command.AddOption(
        "--format",
        "F",
        $"The layout, where detection picks the wrong one: {string.Join(", ", ImportFiles.Layouts)}."
    );
    private readonly Option<string?> _frequency = command.AddOption(
        "--frequency",
        "F",
        "The series' frequency, where the periods do not show it."
    );
    private readonly Option<bool> _partial = command.AddFlag(
        "--partial",
        "Only add: periods that the file leaves out are not withdrawn."
    );
    private readonly Option<string?> _delay = command.AddOption(
        "--delay",
        "DAYS|FILE",
        "Simulate releases, each period published this long after its end. A file has the columns series and delay."
    );
    private readonly Option<string?> _metadata = command.AddOption(
        "--metadata",
        "FILE",
        "A table with a row for each series: title, units, category, transformation, source, licence, frequency."
    );
    private readonly FileConventionOptions _conventions = new(command);
    private readonly Option<bool> _keepSource = command.AddFlag(
        "--keep-source",
        "Store the file's own bytes in the ledger too."
    );
    private readonly Option<bool> _dryRun = command.AddFlag(
        "--dry-run",
        "Show what was understood, and store nothing."
    );

    public static ArchiveCommand Create()
    {
        var command = new ArchiveCommand(
            "import",
            "Record the releases in files, folders or archives: all of them, or none.",
            "import vintages.tar.xz",
            "import ipca.csv --dataset brazil --published 2024-05-10T09:00-03:00",
            "import panel.csv --delay 45 --dry-run",
            "import data/US --dataset nyfed --metadata spec.xls",
            "import rates.csv --date-order dmy --decimal comma"
        );
        var handler = new ImportCommand(command);
        return command.OnAnswer(handler.RunAsync);
    }

    private async Task<Report> RunAsync(CommandContext context)
    {
        var conventions = _conventions.Read(context);
        var request = new ImportFilesRequest
        {
            Published = context.GetMoment(_published),
            Reading = conventions with
            {
                Dataset = context.Get(_dataset),
                Format = context.Get(_format),
                Frequency = context.GetFrequency(_frequency),
            },
            Series = context.Get(_series),
            Partial = context.Get(_partial),
            Delay = context.Get(_delay),
            Metadata = context.Get(_metadata),
            KeepSource = context.Get(_keepSource),
            Recording = new ImportRequest { Zone = context.Get(_zone), DryRun = context.Get(_dryRun) },
        };
        var session = await context.OpenAsync();
        return await ImportFiles.FromPathsAsync(session, context.Get(_paths), request, CancellationToken.None);
    }
}
