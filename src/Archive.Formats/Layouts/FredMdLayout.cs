using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// One vintage of FRED-MD or FRED-QD: the whole dataset, with a row of transformation codes under the names.
/// </summary>
internal sealed class FredMdLayout(Frequency frequency) : ILayout
{
    public string Name => frequency == Frequency.Monthly ? "fred-md" : "fred-qd";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { } table)
            return null;

        return sheet.IsNamed(this) || IsOwn(table) ? () => Read(table, sheet.Draft) : null;
    }

    private bool IsOwn(DatedTable table) =>
        table.Keys[table.PeriodColumn] == "sasdate" && IsQuarterly(table) == (frequency == Frequency.Quarterly);

    /// <summary>
    /// FRED-QD has a row named "factors". Without it, the first dates tell: they are quarters' last months, whichever
    /// way they are read.
    /// </summary>
    private static bool IsQuarterly(DatedTable table)
    {
        var firstRows = table.Grid.RowsAfter(table.HeaderRow).Take(8);
        var labels = firstRows.Select(row => table.Grid.Text(row, table.PeriodColumn)).ToArray();
        return labels.Any(label => Words.Fold(label) == "factors")
            || AreQuarters(labels, DateOrder.DayFirst)
            || AreQuarters(labels, DateOrder.MonthFirst);
    }

    private static bool AreQuarters(string[] labels, DateOrder order)
    {
        var periods = labels.Select(label => PeriodText.ParseOrNull(label, order)).OfType<TimePeriod>().ToArray();
        return FrequencyFinder.OfTable(periods) == Frequency.Quarterly;
    }

    /// <summary>A code shows that a column is a series, and spares reading its cells as text.</summary>
    private static bool HasCode(DatedTable table, int column) =>
        table.Descriptions.Any(described => NumberText.IsNumber(table.Grid[described.Row, column]));

    private void Read(DatedTable table, Draft draft)
    {
        draft.SuggestDataset(Name);
        var columns = table
            .OtherColumns.Where(column => HasCode(table, column) || ValueColumns.HoldsValues(table, column))
            .ToArray();
        var named = ValueColumns.Named(table, columns, draft);
        ValueColumns.NoteUnused(table, columns, draft);

        var axis = new PeriodAxis(draft, table, table.Periods(DateOrder.MonthFirst));
        var numbers = table.Numbers(columns, DecimalMark.Point);
        foreach (var ((column, name), cells) in named.Zip(numbers))
        {
            var observations = axis.LayOut(name, cells, draft.Options.Frequency ?? frequency, isShared: true);
            draft.Add(published: null, Coverage.WholeDataset, name, observations, ValueColumns.Describe(table, column));
        }
    }
}
