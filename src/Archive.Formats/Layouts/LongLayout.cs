using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// A row for each observation, with columns that name its series, its vintage or both. With vintages it is a change log or a stack of snapshots.
/// </summary>
internal sealed class LongLayout : ILayout
{
    public string Name => "long";

    public Action? Match(Sheet sheet) =>
        sheet.Table is { HeaderRow: >= 0 } table
        && LongColumns.Of(table) is { Values.Length: > 0 } columns
        && (columns.Keys.Length > 0 || columns.Vintage >= 0 || sheet.IsNamed(this))
            ? () => Read(columns, sheet.Draft)
            : null;

    public static void Read(LongColumns columns, Draft draft)
    {
        var table = columns.Table;
        var panel = new CellCollector(draft, columns.Table.Grid);
        var periods = table.Periods();
        var vintages = columns.Vintage < 0 ? null : Vintages(table, columns.Vintage, draft);
        var isLog = vintages is not null && ColumnNames.Change.Contains(table.Keys[columns.Vintage]);
        var frequency = table.Keys.Find(ColumnNames.Frequency);
        var described = Described(columns);
        foreach (var (names, cells) in columns.SeriesNames(draft).Zip(table.Numbers(columns.Values)))
        {
            for (var i = 0; i < cells.Length; i++)
            {
                var series = panel.Series(names[i], table.Rows[i]);
                if (series.Facts.Count == 0)
                {
                    series.Frequency = SeriesSheet.FrequencyNamed(table.Text(i, frequency));
                    foreach (var (key, column) in described)
                        series.Describe(key, table.Text(i, column));
                }

                var empty =
                    isLog && table.Grid[table.Rows[i], columns.State] is not "missing" ? Cell.Withdrawn : Cell.Missing;
                panel.Add(
                    names[i],
                    vintages?[i],
                    periods[i],
                    Cell.IsAbsent(cells[i]) ? empty : cells[i],
                    table.Rows[i]
                );
            }
        }

        if (isLog)
            draft.Notes.Add(
                $"It is a change log by '{table.Names[columns.Vintage]}': a period left out stands, and an empty value withdraws it."
            );
        foreach (
            var key in columns.Keys.Where(key => vintages is null && PeriodText.IsPlainlyPeriod(table.Text(0, key)))
        )
            draft.Notes.Add(
                $"The dates in '{table.Names[key]}' became part of the series' names. If they are publication times, name that column 'published'."
            );
        panel.AddToDraft(
            vintages is null ? Coverage.NamedSeries
            : isLog ? Coverage.Partial
            : null
        );
        ValueColumns.NoteUnused(
            table,
            [
                .. columns.Keys,
                .. columns.Values,
                columns.Vintage,
                columns.State,
                frequency,
                .. described.Select(entry => entry.Column),
            ],
            draft
        );
    }

    private static (string Key, int Column)[] Described(LongColumns columns) =>
        [
            .. from column in columns.Table.OtherColumns.Except([.. columns.Keys, .. columns.Values])
            let key = ColumnNames.MetadataKey(columns.Table.Keys[column])
            where key is not (null or Metadata.Transformation)
            select (key, column),
        ];

    private static Publication[] Vintages(DatedTable table, int column, Draft draft)
    {
        var vintages = draft.Cells.Vintages(table.Texts(column), table.Place);
        return table.Keys[column] switch
        {
            "pubdate" => draft.Cells.Unlabelled(vintages, period => period.FirstDay),
            "vintagedate" => draft.Cells.Unlabelled(vintages, period => period.LastDay),
            var key when ColumnNames.Sighting.Contains(key) => Array.ConvertAll(vintages, vintage =>
                vintage with
                {
                    Basis = Basis.Observed,
                }
            ),
            _ => vintages,
        };
    }
}
