using System.Text.Json;
using Archive.Core;
using Archive.Formats.Writers;

namespace Archive.UseCases.Tables;

internal enum OutputFormat
{
    Csv,
    Json,
    Parquet,
    Xlsx,
}

/// <summary>Writes answers in the formats that other programs read.</summary>
internal static class WriteTables
{
    /// <summary>A workbook takes every table, the other formats the first. The stream stays open.</summary>
    /// <exception cref="RefusalException">The format cannot hold the table. Nothing was written.</exception>
    public static Task RunAsync(Report report, OutputFormat format, Stream stream)
    {
        var tableFormat = format switch
        {
            OutputFormat.Csv => TableFormat.Csv,
            OutputFormat.Json => TableFormat.Json,
            OutputFormat.Parquet => TableFormat.Parquet,
            _ => TableFormat.Xlsx,
        };
        return TableWriter.WriteAsync(report, tableFormat, stream);
    }

    /// <exception cref="RefusalException">The file's extension names no format.</exception>
    public static OutputFormat FormatOf(string path) =>
        TableFormats.ForFile(path) switch
        {
            TableFormat.Csv => OutputFormat.Csv,
            TableFormat.Json => OutputFormat.Json,
            TableFormat.Parquet => OutputFormat.Parquet,
            _ => OutputFormat.Xlsx,
        };

    /// <summary>Writes one row as an object, within a document of the caller's.</summary>
    public static void WriteJsonRow(Utf8JsonWriter json, IReadOnlyList<string> columns, object?[] row) =>
        JsonTableWriter.WriteRow(json, columns, row);

    public static void WriteJsonCell(Utf8JsonWriter json, object? cell) => JsonTableWriter.WriteCell(json, cell);
}
