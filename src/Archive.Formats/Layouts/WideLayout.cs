using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>A column of periods and a column for each series, each with its own frequency.</summary>
internal sealed class WideLayout : ILayout
{
    public string Name => "wide";

    public Action? Match(Sheet sheet) => sheet.Table is { } table && table.OtherColumns.Any() ? () => Read(table, sheet.Draft) : null;

    private static void Read(DatedTable table, Draft draft)
    {
        // With no column of numbers, the text in the first is what to refuse.
        var chosen = ValueColumns.Among(table, table.OtherColumns) is { Length: > 0 } numeric ? numeric : [.. table.OtherColumns.Where(table.IsText).Take(1)];
        var columns = ValueColumns.Named(table, chosen, draft);
        var axis = new PeriodAxis(draft, table, table.Periods());
        foreach (var ((column, name), cells) in columns.Zip(table.Numbers(chosen)))
            draft.Add(null, Coverage.NamedSeries, name, axis.Lay(name, cells, axis.FrequencyOf(name, cells), isShared: columns.Length > 1),
                ValueColumns.Describe(table, column));
        if (columns.Where(column => table.IsEmpty(column.Index)).Select(column => column.Name).ToArray() is { Length: > 0 } empty)
            draft.Notes.Add($"These columns are empty, so this vintage has no values for them: {Words.Some(empty)}.");
        ValueColumns.NoteUnused(table, chosen, draft);
    }
}
