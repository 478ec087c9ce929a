using System.Text;
using Archive.Core;
using Archive.UseCases.Tables;
using Archive.Web.Pages;

namespace Archive.Cli.Terminal;

/// <summary>
/// Where a command's tables go, and in what form. It is checked before the command runs, so that no work is lost to a
/// misspelt format.
/// </summary>
internal sealed class Output
{
    private static readonly string[] FormatNames = ["table", "csv", "json"];

    private readonly string? _file;
    private readonly string? _table;

    // Null for aligned text, and for a page.
    private readonly OutputFormat? _format;

    public Output(string? format, string? file, string? table)
    {
        if (format is not null && !FormatNames.Contains(format))
            throw UnknownFormat(format);

        if (file is not null)
            OutputFile.Check(file);

        _file = file;
        _table = table;
        IsPage = format is null && file is not null && file.EndsWith(".html", StringComparison.OrdinalIgnoreCase);
        _format = IsPage ? null : ChooseFormat(format, file);
    }

    /// <summary>True where the tables go, with their charts, into one HTML file.</summary>
    public bool IsPage { get; }

    /// <summary>That file's heading.</summary>
    public string Title { get; init; } = "";

    /// <summary>Whether the command has changed the archive by now.</summary>
    public Func<bool> HasStored { get; init; } = () => false;

    public Task ShowAsync(Table table) => ShowAsync(new Report([table]));

    public async Task ShowAsync(Report report)
    {
        report = ChooseTable(report);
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

    private static RefusalException UnknownFormat(string format)
    {
        var mend = format is "parquet" or "xlsx"
            ? $"Write it to a file with --out NAME.{format}."
            : Spelling.Suggest(format, FormatNames);
        return new RefusalException("output.format", $"'{format}' is not a form of output.", mend, "--output");
    }

    private static OutputFormat? ChooseFormat(string? format, string? file) =>
        format switch
        {
            "csv" => OutputFormat.Csv,
            "json" => OutputFormat.Json,
            null when file is not null => WriteTables.FormatOf(file),
            null when Console.IsOutputRedirected => OutputFormat.Csv,
            _ => null,
        };

    private static void WriteText(Report report, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true);
        foreach (var (index, table) in report.Tables.Index())
        {
            if (index > 0)
            {
                if (table.Rows.Count == 0 && table.Notes.Count == 0)
                    continue;

                writer.WriteLine();
            }

            TextTable.Write(table, writer);
            writer.Flush();
            WriteNotes(table);
        }
    }

    private static void WriteNotes(Table table)
    {
        foreach (var note in table.Notes)
            StandardError.WriteLine(note.English);
    }

    private Report ChooseTable(Report report)
    {
        if (_table is null)
            return report;

        var chosen = report.Tables.FirstOrDefault(table => table.Name == _table);
        if (chosen is not null)
            return new Report([chosen]);

        // A wrong name shows only in the answer. A command that has stored something by then has not been refused,
        // and shows what it would without the name.
        var unknown = new Refusal(
            "output.table",
            $"This answer has no table '{_table}'.",
            Spelling.Suggest(_table, report.Tables.Select(table => table.Name)),
            "--table"
        );
        if (!HasStored())
            throw new RefusalException(unknown);

        StandardError.WriteLine($"warning: {unknown}");
        return report;
    }

    // In a method of its own, so that the other forms of output never load the web project.
    private async Task WritePageAsync(Report report, Stream stream) =>
        await stream.WriteAsync(await StandalonePage.OfReportAsync(report, Title));

    private async Task WriteAsync(Report report, Stream stream)
    {
        if (_format is not { } format)
        {
            WriteText(report, stream);
            return;
        }

        await WriteTables.RunAsync(report, format, stream);
        WriteNotes(report.Tables[0]);
        if (report.Tables.Count > 1 && format != OutputFormat.Xlsx)
        {
            var others = string.Join(", ", report.Tables.Skip(1).Select(table => table.Name));
            StandardError.WriteLine($"More tables, shown with --table NAME: {others}.");
        }
    }
}
