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
        var parts = table
            .OtherColumns.Select(column => (Column: column, Part: CalendarCells.Part(table.Names[column])))
            .Where(entry => entry.Part is not null)
            .ToArray();
        return
            CalendarCells.AreWholeYear([.. parts.Select(entry => entry.Part!.Value)])
            && table.Labels.All(label => label.Length == 4)
            ? () => Read(table, [.. parts.Select(entry => entry.Column)], sheet.Draft)
            : null;
    }

    private static void Read(DatedTable table, int[] columns, Draft draft)
    {
        var years = table.Periods();
        var calendar = new CalendarCells(draft, table.Grid);
        foreach (var (column, cells) in columns.Zip(table.Numbers(columns)))
        {
            var part = CalendarCells.Part(table.Names[column])!.Value;
            foreach (var (i, cell) in cells.Index())
                calendar.Add(years[i], part, cell, table.Rows[i]);
        }

        calendar.AddToDraft();
        ValueColumns.NoteUnused(table, columns, draft);
    }
}
