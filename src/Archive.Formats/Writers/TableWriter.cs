using Archive.Core;

namespace Archive.Formats.Writers;

/// <summary>
/// Writes a report to a stream, which stays open. A workbook takes every table, the other formats the first.
/// </summary>
internal static class TableWriter
{
    /// <exception cref="RefusalException">The format cannot hold the table. Nothing was written.</exception>
    public static Task WriteAsync(Report report, TableFormat format, Stream stream) =>
        format switch
        {
            TableFormat.Csv => CsvTableWriter.WriteAsync(report.Tables[0], stream),
            TableFormat.Json => JsonTableWriter.WriteAsync(report.Tables[0], stream),
            TableFormat.Parquet => ParquetTableWriter.WriteAsync(report.Tables[0], stream),
            _ => WorkbookWriter.WriteAsync(report, stream),
        };
}
