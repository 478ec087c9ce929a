using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>One vintage of FRED-MD or FRED-QD: the whole dataset, with a row of transformation codes under the names.</summary>
internal sealed class FredMdLayout(Frequency frequency) : ILayout
{
    public string Name => frequency == Frequency.Monthly ? "fred-md" : "fred-qd";

    public Action? Match(Sheet sheet) =>
        sheet.Table is { } table
        && (sheet.IsNamed(this) || (IsFred(table) && IsQuarterly(table) == (frequency == Frequency.Quarterly)))
            ? () => Read(table, sheet.Draft)
            : null;

    private static bool IsFred(DatedTable table) => table.Keys[table.PeriodColumn] == "sasdate";

    /// <summary>FRED-QD has a row named "factors". Without it, the first dates tell: they are quarters' last months, whichever way they are read.</summary>
    private static bool IsQuarterly(DatedTable table)
    {
        var labels = Enumerable
            .Range(table.HeaderRow + 1, Math.Min(8, table.Grid.RowCount - table.HeaderRow - 1))
            .Select(row => table.Grid.Text(row, table.PeriodColumn))
            .ToArray();
        return labels.Any(label => Words.Fold(label) == "factors")
            || Enum.GetValues<DateOrder>()
                .Any(order =>
                    FrequencyFinder.OfTable([
                        .. labels
                            .Select(label =>
                                PeriodText.TryParse(label, order, out var period) ? period : default(TimePeriod?)
                            )
                            .OfType<TimePeriod>(),
                    ]) == Frequency.Quarterly
                );
    }

    /// <summary>A code shows that a column is a series, and spares reading its cells as text.</summary>
    private static bool HasCode(DatedTable table, int column) =>
        table.Descriptions.Any(described => NumberText.IsNumber(table.Grid[described.Row, column]));

    private void Read(DatedTable table, Draft draft)
    {
        draft.SuggestDataset(Name);
        var columns = ValueColumns.Named(
            table,
            [
                .. table.OtherColumns.Where(column =>
                    HasCode(table, column) || ValueColumns.Among(table, [column]).Length > 0
                ),
            ],
            draft
        );
        ValueColumns.NoteUnused(table, columns.Select(column => column.Index), draft);
        var axis = new PeriodAxis(draft, table, table.Periods(DateOrder.MonthFirst));
        foreach (
            var ((column, name), cells) in columns.Zip(
                table.Numbers([.. columns.Select(column => column.Index)], DecimalMark.Point)
            )
        )
            draft.Add(
                null,
                Coverage.WholeDataset,
                name,
                axis.Lay(name, cells, draft.Options.Frequency ?? frequency, isShared: true),
                ValueColumns.Describe(table, column)
            );
    }
}
