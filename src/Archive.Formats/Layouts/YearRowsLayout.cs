using Archive.Core;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>One series as a calendar: a row for each year and a column for each month or quarter.</summary>
internal sealed class YearRowsLayout : ILayout
{
    public string Name => "year-rows";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { } table)
            return null;

        var columns = table.OtherColumns.Where(column => PartOfYear(table, column) is not null).ToArray();
        var parts = Array.ConvertAll(columns, column => PartOfYear(table, column)!.Value);
        var isCalendar = CalendarCells.AreWholeYear(parts) && table.Labels.All(label => label.Length == 4);
        return isCalendar ? () => Read(table, columns, sheet.Draft) : null;
    }

    private static TimePeriod? PartOfYear(DatedTable table, int column) =>
        CalendarCells.PartOfYear(table.Names[column]);

    private static void Read(DatedTable table, int[] columns, Draft draft)
    {
        var years = table.Periods();
        var calendar = new CalendarCells(draft, table.Grid);
        foreach (var (column, cells) in columns.Zip(table.Numbers(columns)))
        {
            var part = PartOfYear(table, column)!.Value;
            foreach (var (i, cell) in cells.Index())
                calendar.Add(years[i], part, cell, table.Rows[i]);
        }

        calendar.AddToDraft();
        ValueColumns.NoteUnused(table, columns, draft);
    }
}
