using System.Globalization;
using Archive.Core;
using Archive.Formats.Files;
using ExcelDataReader;

namespace Archive.Formats.Grids;

/// <summary>
/// Reads the sheets of an xls or xlsx workbook: the saved results of formulas, and dates in the workbook's own date
/// system.
/// </summary>
internal static class WorkbookGrids
{
    /// <param name="wanted">A sheet's name or its number from 1; null for all.</param>
    public static IReadOnlyList<Grid> Read(InputFile file, string? wanted) =>
        Damage.Guard("a workbook", file.Place, () => ReadSheets(file, wanted));

    private static List<Grid> ReadSheets(InputFile file, string? wanted)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content));
        var builder = new GridBuilder(file.Place);
        var grids = new List<Grid>();
        var names = new List<string>();
        do
        {
            var name = reader.Name ?? "";
            names.Add(name);
            if (IsWanted(wanted, name, number: names.Count))
                grids.Add(new Grid(file.Place, ReadRows(reader, builder, file.Place)) { Sheet = name.Trim() });
        } while (reader.NextResult());

        if (grids.Count == 0)
            throw new RefusalException(
                "sheet.unknown",
                $"It has no sheet '{wanted}'.",
                Spelling.Suggest(wanted ?? "", names),
                file.Place
            );

        return grids;
    }

    private static bool IsWanted(string? wanted, string name, int number) =>
        wanted is null
        || wanted.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)
        || wanted == number.ToString(CultureInfo.InvariantCulture);

    private static List<GridRow> ReadRows(IExcelDataReader reader, GridBuilder builder, string place)
    {
        ReadLimit.Cells.Check((long)reader.RowCount * reader.FieldCount, $"{place} (sheet {reader.Name})");
        for (var line = 1; reader.Read(); line++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
                builder.AddValue(reader.GetValue(column));

            builder.EndRow(line);
        }

        return builder.TakeRows();
    }
}
