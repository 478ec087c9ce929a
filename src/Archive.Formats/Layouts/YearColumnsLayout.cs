using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>One series as a calendar: a column for each year and a row for each month or quarter.</summary>
internal sealed class YearColumnsLayout : ILayout
{
    private const int MaxRows = 60;

    public string Name => "year-columns";

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        if (grid.RowCount > MaxRows)
            return null;

        var rows = Enumerable.Range(0, grid.RowCount).Where(row => PartOfYear(grid, row) is not null).ToArray();
        var parts = Array.ConvertAll(rows, row => PartOfYear(grid, row)!.Value);
        if (!CalendarCells.AreWholeYear(parts) || rows[0] == 0)
            return null;

        var header = rows[0] - 1;
        var columns = grid.FilledColumns(header)
            .Where(column => column > 0 && IsYear(grid.Text(header, column)))
            .ToArray();
        return columns.Length > 0 ? () => Read(grid, header, rows, columns, sheet.Draft) : null;
    }

    private static TimePeriod? PartOfYear(Grid grid, int row) => CalendarCells.PartOfYear(grid.Text(row, 0));

    private static bool IsYear(string text) => text.Length == 4 && TimePeriod.TryParse(text, out _);

    private static void Read(Grid grid, int header, int[] rows, int[] columns, Draft draft)
    {
        var years = draft.Cells.Periods(Array.ConvertAll(columns, ColumnName), _ => grid.Place(header));
        var numbers = draft.Cells.Numbers(grid, rows, columns, ColumnName);
        var calendar = new CalendarCells(draft, grid);
        foreach (var (year, cells) in years.Zip(numbers))
        {
            foreach (var (row, cell) in rows.Zip(cells))
                calendar.Add(year, PartOfYear(grid, row)!.Value, cell, row);
        }

        calendar.AddToDraft();

        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, grid.RowCount).Except([header, .. rows])], draft.Notes);
        var unused = grid.FilledColumns(header).Except([0, .. columns]).Select(ColumnName).ToArray();
        if (unused.Length > 0)
            draft.Notes.Add($"Columns that name no year were passed over: {Words.QuoteSome(unused)}.");

        string ColumnName(int column) => grid.Text(header, column);
    }
}
