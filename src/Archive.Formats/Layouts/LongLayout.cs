using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// A row for each observation, with columns that name its series, its vintage or both. With vintages it is a change log
/// or a stack of snapshots.
/// </summary>
internal sealed class LongLayout : ILayout
{
    public string Name => "long";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { HeaderRow: >= 0 } table)
            return null;

        var columns = LongColumns.Of(table);
        var isLong = columns.Keys.Length > 0 || columns.Vintage >= 0 || sheet.IsNamed(this);
        return isLong && columns.Values.Length > 0 ? () => Read(columns, sheet.Draft) : null;
    }

    public static void Read(LongColumns columns, Draft draft)
    {
        var table = columns.Table;
        var frequencyColumn = table.Keys.Find(ColumnNames.Frequency);
        var metadataColumns = MetadataColumns(columns);
        var collector = Collect(columns, frequencyColumn, metadataColumns, draft);

        if (columns.Vintage < 0)
        {
            NoteDatesInNames(columns, draft);
            collector.AddToDraft(Coverage.NamedSeries);
        }
        else if (IsChangeLog(columns))
        {
            draft.Notes.Add(
                $"It is a change log by '{table.Names[columns.Vintage]}': "
                    + "a period left out stands, and an empty value withdraws it."
            );
            collector.AddToDraft(Coverage.Partial);
        }
        else
        {
            collector.AddToDraft(coverage: null);
        }

        int[] used = [.. columns.Keys, .. columns.Values, columns.Vintage, columns.State, frequencyColumn];
        ValueColumns.NoteUnused(table, used.Concat(metadataColumns.Select(entry => entry.Column)), draft);
    }

    private static CellCollector Collect(
        LongColumns columns,
        int frequencyColumn,
        List<(string Key, int Column)> metadataColumns,
        Draft draft
    )
    {
        var table = columns.Table;
        var periods = table.Periods();
        var vintages = columns.Vintage < 0 ? null : ReadVintages(table, columns.Vintage, draft);
        var seriesNames = columns.SeriesNames(draft);
        var numbers = table.Numbers(columns.Values);
        var isChangeLog = IsChangeLog(columns);

        var collector = new CellCollector(draft, table.Grid);
        foreach (var (names, cells) in seriesNames.Zip(numbers))
        {
            for (var i = 0; i < cells.Length; i++)
            {
                var row = table.Rows[i];
                var series = collector.Series(names[i], row);
                if (series.Cells.Count == 0)
                {
                    series.Frequency = SeriesSheet.FrequencyNamed(table.Text(i, frequencyColumn));
                    foreach (var (key, column) in metadataColumns)
                        series.Describe(key, table.Text(i, column));
                }

                var cell = cells[i];
                if (Cell.IsAbsent(cell))
                {
                    var withdraws = isChangeLog && table.Grid[row, columns.State] is not "missing";
                    cell = withdraws ? Cell.Withdrawn : Cell.Missing;
                }

                collector.Add(names[i], vintages?[i], periods[i], cell, row);
            }
        }

        return collector;
    }

    private static bool IsChangeLog(LongColumns columns) =>
        columns.Vintage >= 0 && ColumnNames.Change.Contains(columns.Table.Keys[columns.Vintage]);

    private static void NoteDatesInNames(LongColumns columns, Draft draft)
    {
        var table = columns.Table;
        foreach (var key in columns.Keys.Where(key => PeriodText.IsPlainlyPeriod(table.Text(0, key))))
            draft.Notes.Add(
                $"The dates in '{table.Names[key]}' became part of the series' names. "
                    + "If they are publication times, name that column 'published'."
            );
    }

    private static List<(string Key, int Column)> MetadataColumns(LongColumns columns)
    {
        var found = new List<(string Key, int Column)>();
        foreach (var column in columns.Table.OtherColumns.Except([.. columns.Keys, .. columns.Values]))
        {
            var key = ColumnNames.MetadataKey(columns.Table.Keys[column]);
            if (key is not (null or Metadata.Transformation))
                found.Add((key, column));
        }

        return found;
    }

    private static Publication[] ReadVintages(DatedTable table, int column, Draft draft)
    {
        var vintages = draft.Cells.Vintages(table.Texts(column), table.Place);
        var key = table.Keys[column];
        if (ColumnNames.Sighting.Contains(key))
            return Array.ConvertAll(vintages, vintage => vintage with { Basis = Basis.Observed });

        return key switch
        {
            "pubdate" => draft.Cells.ResolveLabels(vintages, period => period.FirstDay),
            "vintagedate" => draft.Cells.ResolveLabels(vintages, period => period.LastDay),
            _ => vintages,
        };
    }
}
