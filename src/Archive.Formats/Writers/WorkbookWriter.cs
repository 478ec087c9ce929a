using Archive.Core;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Archive.Formats.Writers;

/// <summary>An xlsx workbook with a sheet for each table. Text is written as text, so nothing in it is run as a formula or read as a date.</summary>
internal static class WorkbookWriter
{
    private const int MaxRows = 1_048_575;
    private const int MostColumns = 16_384;
    private const int LongestSheetName = 31;

    public static async Task WriteAsync(Report report, Stream stream)
    {
        if (
            report.Tables.FirstOrDefault(table => table.Rows.Count > MaxRows || table.Columns.Count > MostColumns) is
            { } large
        )
        {
            throw new RefusalException(
                "output.too_large",
                $"A sheet holds {MaxRows} rows and {MostColumns} columns; this table has {large.Rows.Count} and {large.Columns.Count}.",
                "Write .csv or .parquet instead."
            );
        }
        await using var workbook = await Spreadsheet.CreateNewAsync(stream);
        var bold = workbook.AddStyle(new Style { Font = { Bold = true } });
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var table in report.Tables)
        {
            await workbook.StartWorksheetAsync(SheetName(table.Name, taken), new WorksheetOptions { FrozenRows = 1 });
            await workbook.AddHeaderRowAsync(table.Columns.ToArray(), bold);
            foreach (var row in table.Rows)
                await workbook.AddRowAsync(Array.ConvertAll(row, CellOf));
        }
        await workbook.FinishAsync();
    }

    private static string SheetName(string table, HashSet<string> taken)
    {
        var plain = string.Concat(table.Select(c => char.IsLetterOrDigit(c) ? c : '-'));
        return Enumerable
            .Range(1, taken.Count + 1)
            .Select(count => count == 1 ? "" : $"-{count}")
            .Select(suffix => plain[..Math.Min(plain.Length, LongestSheetName - suffix.Length)] + suffix)
            .First(taken.Add);
    }

    private static DataCell CellOf(object? cell) =>
        cell switch
        {
            double number when double.IsFinite(number) => new(number),
            null or double => default,
            int number => new(number),
            long number => new(number),
            bool flag => new(flag),
            _ => new(Table.Text(cell)),
        };
}
