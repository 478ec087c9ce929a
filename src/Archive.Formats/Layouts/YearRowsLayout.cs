using Archive.Core;
using Archive.Formats.Cells;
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
        var parts = table.OtherColumns.Select(column => (Column: column, Part: Part(table.Names[column]))).Where(entry => entry.Part is not null).ToArray();
        var isWhole = parts.Length > 0 && parts.Length == parts[0].Part!.Value.Frequency.PerYear() && parts.DistinctBy(entry => entry.Part).Count() == parts.Length;
        return isWhole && table.Labels.All(label => label.Length == 4) ? () => Read(table, [.. parts.Select(entry => entry.Column)], sheet.Draft) : null;
    }

    /// <summary>The month or quarter that a name would mean in some year.</summary>
    private static TimePeriod? Part(string name) =>
        name.Any(char.IsLetter) && PeriodText.TryParse($"{name} 2000", DateOrder.DayFirst, out var part)
            && part.Frequency is Frequency.Monthly or Frequency.Quarterly ? part : null;

    private static void Read(DatedTable table, int[] columns, Draft draft)
    {
        var (years, panel) = (table.Periods(), new Panel(draft, table.Grid));
        foreach (var (column, cells) in columns.Zip(table.Numbers(columns)))
        {
            var part = Part(table.Names[column])!.Value;
            panel.Series(draft.FallbackName, table.Rows[0]).Frequency = part.Frequency;
            foreach (var (i, cell) in cells.Index().Where(entry => !Cell.IsAbsent(entry.Item)))
                panel.Add(draft.FallbackName, null, part.Plus((years[i].FirstDay.Year - part.FirstDay.Year) * part.Frequency.PerYear()), cell, table.Rows[i]);
        }

        panel.AddToDraft(Coverage.NamedSeries);
        ValueColumns.NoteUnused(table, columns, draft);
    }
}
