using Archive.Cli.Parsing;
using Archive.Core;
using Archive.Formats;
using Archive.UseCases.Data;

namespace Archive.Cli.Commands;

internal static class ImportCommand
{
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
        var paths = command.TakesMany(
            "PATH",
            "Files, folders, .gz, .zip or .tar.xz, or - for standard input. The layout is detected.",
            atLeastOne: true
        );
        var dataset = command.Option(
            "--dataset",
            "D",
            "The dataset to add to. Default: named after the layout or the file."
        );
        var published = command.Option(
            "--published",
            "WHEN",
            "When it was published, if the content does not say. Default: from the file's name, else now."
        );
        var zone = command.Option(
            "--zone",
            "ZONE",
            "A new dataset's time zone, such as America/Sao_Paulo. Default: UTC."
        );
        var series = command.Option("--series", "NAME", "The name of the series in a file that holds one.");
        var format = command.Option(
            "--format",
            "F",
            $"The layout, where detection picks the wrong one: {string.Join(", ", ReleaseReader.Formats)}."
        );
        var frequency = command.Option("--frequency", "F", "The series' frequency, where the periods do not show it.");
        var partial = command.Flag("--partial", "Only add: periods that the file leaves out are not withdrawn.");
        var delay = command.Option(
            "--delay",
            "DAYS|FILE",
            "Simulate releases, each period published this long after its end. A file has the columns series and delay."
        );
        var metadata = command.Option(
            "--metadata",
            "FILE",
            "A table with a row for each series: title, units, category, transformation, source, licence, frequency."
        );
        var writing = new FileConventionOptions(command);
        var keep = command.Flag("--keep-source", "Store the file's own bytes in the ledger too.");
        var dryRun = command.Flag("--dry-run", "Show what was understood, and store nothing.");
        return command.Answers(async call =>
        {
            var options = writing.Read(call) with
            {
                Dataset = call.Get(dataset),
                Published = call.Moment(published),
                Series = call.Get(series),
                Format = call.Get(format),
                Frequency = call.Read(frequency, text => Frequencies.Parse(text)),
                Partial = call.Get(partial),
                Delay = call.Get(delay),
                Metadata = call.Get(metadata),
                KeepSource = call.Get(keep),
            };
            return await ImportReleases.FilesAsync(
                await call.OpenAsync(),
                call.Get(paths),
                options,
                new() { Zone = call.Get(zone), DryRun = call.Get(dryRun) },
                CancellationToken.None
            );
        });
    }
}
