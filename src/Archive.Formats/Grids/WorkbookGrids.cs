using System.Globalization;
using Archive.Core;
using Archive.Formats.Files;
using ExcelDataReader;

namespace Archive.Formats.Grids;

/// <summary>Reads the sheets of an xls or xlsx workbook: the saved results of formulas, and dates in the workbook's own date system.</summary>
internal static class WorkbookGrids
{
    public static IReadOnlyList<Grid> Read(InputFile file, string? wanted) =>
        Damage.Guard("a workbook", file.Place, () =>
        {
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(file.Content));
            var builder = new GridBuilder(file.Place);
            var grids = new List<Grid>();
            var names = new List<string>();
            do
            {
                names.Add(reader.Name ?? "");
                if (
                    wanted is null
                    || wanted.Trim().Equals(names[^1].Trim(), StringComparison.OrdinalIgnoreCase)
                    || wanted == names.Count.ToString(CultureInfo.InvariantCulture)
                )
                    grids.Add(new Grid(file.Place, Rows(reader, builder, file.Place)) { Sheet = names[^1].Trim() });
            } while (reader.NextResult());
            return grids.Count > 0
                ? grids
                : throw new RefusalException(
                    "sheet.unknown",
                    $"It has no sheet '{wanted}'.",
                    Spelling.Suggest(wanted ?? "", names),
                    file.Place
                );
        });

    private static List<GridRow> Rows(IExcelDataReader reader, GridBuilder builder, string place)
    {
        Limit.Cells.Check((long)reader.RowCount * reader.FieldCount, $"{place} (sheet {reader.Name})");
        for (var line = 1; reader.Read(); line++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
                builder.AddValue(reader.GetValue(column));
            builder.EndRow(line);
        }

        return builder.TakeRows();
    }
}
