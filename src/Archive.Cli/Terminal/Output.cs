using System.Text;
using Archive.Core;
using Archive.Formats.Writers;
using Archive.Web.Pages;

namespace Archive.Cli.Terminal;

/// <summary>Where a command's tables go, and in what form. It is checked before the command runs, so that no work is lost to a misspelt format.</summary>
internal sealed class Output
{
    private static readonly string[] Formats = ["table", "csv", "json"];

    private readonly string? _file;
    private readonly string? _table;

    // Null for aligned text.
    private readonly TableFormat? _format;

    public Output(string? format, string? file, string? table)
    {
        if (format is not null && !Formats.Contains(format))
        {
            throw new RefusalException(
                "output.format",
                $"'{format}' is not a form of output.",
                format is "parquet" or "xlsx"
                    ? $"Write it to a file with --out NAME.{format}."
                    : Spelling.Suggest(format, Formats),
                "--output"
            );
        }
        _file = file is null ? null : OutputFile.Checked(file);
        _table = table;
        IsPage = format is null && file?.EndsWith(".html", StringComparison.OrdinalIgnoreCase) == true;
        _format = format switch
        {
            null when IsPage => null,
            "csv" => TableFormat.Csv,
            "json" => TableFormat.Json,
            null when file is not null => TableFormats.ForFile(file),
            null when Console.IsOutputRedirected => TableFormat.Csv,
            _ => null,
        };
    }

    /// <summary>True where the tables go, with their charts, into one HTML file.</summary>
    public bool IsPage { get; }

    /// <summary>That file's heading.</summary>
    public string Title { get; init; } = "";

    public Func<bool> HasStored { get; init; } = () => false;

    public async Task ShowAsync(Report report)
    {
        report = Chosen(report);
        if (_file is not null)
        {
            await OutputFile.WriteAsync(_file, stream =>
                IsPage ? WritePageAsync(report, stream) : WriteAsync(report, stream)
            );
            return;
        }
        await using var stdout = new StandardOutput();
        await WriteAsync(report, stdout);
    }

    /// <summary>
    /// A wrong name shows only in the answer. A command that has stored something by then has not been refused, and shows what it would without one.
    /// </summary>
    private Report Chosen(Report report)
    {
        if (_table is null)
            return report;
        if (report.Tables.FirstOrDefault(table => table.Name == _table) is { } chosen)
            return new([chosen]);
        var unknown = new RefusalException(
            "output.table",
            $"This answer has no table '{_table}'.",
            Spelling.Suggest(_table, report.Tables.Select(table => table.Name)),
            "--table"
        );
        Messages.Tell(HasStored() ? $"warning: {unknown.Refusal}" : throw unknown);
        return report;
    }

    // In a method of its own, so that the other forms of output never load the web project.
    private async Task WritePageAsync(Report report, Stream stream) =>
        await stream.WriteAsync(StandalonePage.OfReport(report, Title));

    private async Task WriteAsync(Report report, Stream stream)
    {
        if (_format is not { } format)
        {
            WriteText(report, stream);
            return;
        }
        await TableWriter.WriteAsync(report, format, stream);
        foreach (var note in report.Tables[0].Notes)
            Messages.Tell(note);
        if (report.Tables.Count > 1 && format != TableFormat.Xlsx)
            Messages.Tell(
                $"More tables, shown with --table NAME: {string.Join(", ", report.Tables.Skip(1).Select(table => table.Name))}."
            );
    }

    private static void WriteText(Report report, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        foreach (var (index, table) in report.Tables.Index())
        {
            if (index > 0 && table.Rows.Count == 0 && table.Notes.Count == 0)
                continue;
            if (index > 0)
                writer.WriteLine();
            TextTable.Write(table, writer);
            writer.Flush();
            foreach (var note in table.Notes)
                Messages.Tell(note);
        }
    }
}
