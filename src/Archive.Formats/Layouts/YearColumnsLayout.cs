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
        var rows = Enumerable
            .Range(0, grid.RowCount)
            .Where(row => CalendarCells.Part(grid.Text(row, 0)) is not null)
            .ToArray();
        if (
            rows is not [> 0 and var first, ..]
            || !CalendarCells.AreWholeYear([.. rows.Select(row => CalendarCells.Part(grid.Text(row, 0))!.Value)])
        )
            return null;
        var columns = grid.Filled(first - 1)
            .Where(column =>
                column > 0 && grid.Text(first - 1, column) is { Length: 4 } year && TimePeriod.TryParse(year, out _)
            )
            .ToArray();
        return columns.Length > 0 ? () => Read(grid, first - 1, rows, columns, sheet.Draft) : null;
    }

    private static void Read(Grid grid, int header, int[] rows, int[] columns, Draft draft)
    {
        var calendar = new CalendarCells(draft, grid);
        var years = draft.Cells.Periods([.. columns.Select(column => grid.Text(header, column))], _ =>
            grid.Place(header)
        );
        foreach (
            var (year, cells) in years.Zip(
                draft.Cells.Numbers(grid, rows, columns, column => grid.Text(header, column))
            )
        )
        {
            foreach (var (row, cell) in rows.Zip(cells))
                calendar.Add(year, CalendarCells.Part(grid.Text(row, 0))!.Value, cell, row);
        }

        calendar.AddToDraft();
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, grid.RowCount).Except([header, .. rows])], draft.Notes);
        if (
            grid.Filled(header).Except([0, .. columns]).Select(column => grid.Text(header, column)).ToArray() is
            { Length: > 0 } others
        )
            draft.Notes.Add($"Columns that name no year were passed over: {Words.Some(others)}.");
    }
}
