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

    /// <param name="blocks">
    /// The parts of the table that have their own periods. They keep its numbering of columns.
    /// </param>
    public static void Read(DatedTable table, DatedTable[] blocks, Draft draft)
    {
        var columnsByBlock = Array.ConvertAll(blocks, SeriesColumns);
        int[] allColumns = [.. columnsByBlock.SelectMany(columns => columns)];
        var names = ValueColumns.Named(table, allColumns, draft).ToDictionary();
        foreach (var (block, columns) in blocks.Zip(columnsByBlock))
            ReadBlock(block, columns, names, draft);

        if (blocks.Length > 1)
            draft.Notes.Add($"It is {blocks.Length} tables side by side, each with its own periods.");
    }

    private static void ReadBlock(DatedTable block, int[] columns, Dictionary<int, string> names, Draft draft)
    {
        var axis = new PeriodAxis(draft, block, block.Periods());
        foreach (var (column, cells) in columns.Zip(block.Numbers(columns)))
        {
            var name = names[column];
            var observations = axis.LayOut(name, cells, axis.FrequencyOf(name, cells), isShared: columns.Length > 1);
            draft.Add(published: null, Coverage.NamedSeries, name, observations, ValueColumns.Describe(block, column));
        }

        var empty = columns.Where(block.IsEmpty).Select(column => names[column]).ToArray();
        if (empty.Length > 0)
            draft.Notes.Add(
                $"These columns are empty, so this vintage has no values for them: {Words.QuoteSome(empty)}."
            );

        ValueColumns.NoteUnused(block, columns, draft);
    }

    /// <summary>With no column of numbers, the text in the first is what to refuse.</summary>
    private static int[] SeriesColumns(DatedTable table)
    {
        var numeric = ValueColumns.Among(table, table.OtherColumns);
        return numeric.Length > 0 ? numeric : [.. table.OtherColumns.Where(table.IsText).Take(1)];
    }
}
