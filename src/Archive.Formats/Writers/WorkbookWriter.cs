using Archive.Core;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Archive.Formats.Writers;

/// <summary>
/// An xlsx workbook with a sheet for each table. Text is written as text, so nothing in it is run as a formula or read
/// as a date.
/// </summary>
internal static class WorkbookWriter
{
    private const int MaxRows = 1_048_575;
    private const int MaxColumns = 16_384;
    private const int MaxSheetNameLength = 31;

    public static async Task WriteAsync(Report report, Stream stream)
    {
        foreach (var table in report.Tables)
            CheckSize(table);

        await using var workbook = await Spreadsheet.CreateNewAsync(stream);
        var bold = workbook.AddStyle(new Style { Font = { Bold = true } });
        var sheetNames = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var table in report.Tables)
        {
            var name = UnusedSheetName(table.Name, sheetNames);
            sheetNames.Add(name);

            await workbook.StartWorksheetAsync(name, new WorksheetOptions { FrozenRows = 1 });
            await workbook.AddHeaderRowAsync(table.Columns.ToArray(), bold);
            foreach (var row in table.Rows)
                await workbook.AddRowAsync(Array.ConvertAll(row, CellOf));
        }

        await workbook.FinishAsync();
    }

    private static void CheckSize(Table table)
    {
        if (table.Rows.Count <= MaxRows && table.Columns.Count <= MaxColumns)
            return;

        throw new RefusalException(
            "output.too_large",
            $"A sheet holds {MaxRows} rows and {MaxColumns} columns; "
                + $"this table has {table.Rows.Count} and {table.Columns.Count}.",
            "Write .csv or .parquet instead."
        );
    }

    private static string UnusedSheetName(string tableName, HashSet<string> used)
    {
        var plain = string.Concat(tableName.Select(c => char.IsLetterOrDigit(c) ? c : '-'));
        for (var copy = 1; ; copy++)
        {
            var suffix = copy == 1 ? "" : $"-{copy}";
            var name = plain[..Math.Min(plain.Length, MaxSheetNameLength - suffix.Length)] + suffix;
            if (!used.Contains(name))
                return name;
        }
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
