using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>A column of periods and a column for each series, each with its own frequency.</summary>
internal sealed class WideLayout : ILayout
{
    public string Name => "wide";

    public Action? Match(Sheet sheet) =>
        sheet.Table is { } table && table.OtherColumns.Any() ? () => Read(table, [table], sheet.Draft) : null;

    /// <param name="blocks">The parts of the table that have their own periods. They keep its numbering of columns.</param>
    public static void Read(DatedTable table, DatedTable[] blocks, Draft draft)
    {
        var chosen = Array.ConvertAll(blocks, Chosen);
        var names = ValueColumns.Named(table, [.. chosen.SelectMany(columns => columns)], draft).ToDictionary();
        foreach (var (block, columns) in blocks.Zip(chosen))
        {
            var axis = new PeriodAxis(draft, block, block.Periods());
            foreach (var (column, cells) in columns.Zip(block.Numbers(columns)))
            {
                var laid = axis.Lay(
                    names[column],
                    cells,
                    axis.FrequencyOf(names[column], cells),
                    isShared: columns.Length > 1
                );
                draft.Add(null, Coverage.NamedSeries, names[column], laid, ValueColumns.Describe(block, column));
            }

            if (columns.Where(block.IsEmpty).Select(column => names[column]).ToArray() is { Length: > 0 } empty)
                draft.Notes.Add(
                    $"These columns are empty, so this vintage has no values for them: {Words.Some(empty)}."
                );
            ValueColumns.NoteUnused(block, columns, draft);
        }

        if (blocks.Length > 1)
            draft.Notes.Add($"It is {blocks.Length} tables side by side, each with its own periods.");
    }

    /// <summary>With no column of numbers, the text in the first is what to refuse.</summary>
    private static int[] Chosen(DatedTable table) =>
        ValueColumns.Among(table, table.OtherColumns) is { Length: > 0 } numeric
            ? numeric
            : [.. table.OtherColumns.Where(table.IsText).Take(1)];
}
