using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// A wide table on its side: periods across the top and a row for each series, as the World Bank and the IMF publish
/// them. With a column of vintages, each row is one vintage of its series.
/// </summary>
internal sealed class AcrossLayout : ILayout
{
    public string Name => "across";

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        var (first, last) = PossibleHeaderRows(sheet);
        for (var row = first; row <= Math.Min(last, grid.RowCount - 2); row++)
        {
            var header = row;
            var filled = grid.FilledColumns(header).ToArray();
            var columns = Array.FindAll(filled, column => PeriodText.IsPeriod(PeriodLabel(grid, header, column)));
            if (columns.Length < 2 || columns[0] == 0)
                continue;

            var labelCount = columns[0];
            var isMostlyPeriods = 2 * columns.Length > filled.Count(column => column >= labelCount);
            if (!isMostlyPeriods)
                continue;

            if (NamesASeries(grid, header + 1, labelCount) || NamesAVintage(grid, header, labelCount))
                return () => Read(grid, header, columns, sheet.Draft);
        }

        return null;
    }

    /// <summary>What stands above a named column of periods is a title, however many dates it has.</summary>
    private (int First, int Last) PossibleHeaderRows(Sheet sheet)
    {
        var table = sheet.Table;
        if (table is null || sheet.IsNamed(this))
            return (0, Heading.MaxStartRow);

        return table.Has(ColumnNames.Period) ? (table.HeaderRow, table.HeaderRow) : (0, table.HeaderRow + 1);
    }

    /// <summary>True when the row's first cells hold something, and no period.</summary>
    private static bool NamesASeries(Grid grid, int row, int labelCount) =>
        grid.FilledColumns(row).First() < labelCount
        && !PeriodText.IsPeriod(grid[row, 0])
        && !Enumerable.Range(0, labelCount).Any(column => PeriodText.IsPlainlyPeriod(grid[row, column]));

    private static bool NamesAVintage(Grid grid, int header, int labelCount)
    {
        var keys = Heading.Keys(grid, header)[..labelCount];
        var column = keys.Find(ColumnNames.Vintage);
        return column >= 0 && keys.Find(ColumnNames.Period) < 0 && PeriodText.IsPeriod(grid[header + 1, column]);
    }

    /// <summary>The World Bank's DataBank writes "2020 [YR2020]".</summary>
    private static string PeriodLabel(Grid grid, int row, int column) => grid.Text(row, column).Split(" [")[0];

    /// <param name="columns">The columns that periods name. Those before them hold each row's labels.</param>
    private static void Read(Grid grid, int header, int[] columns, Draft draft)
    {
        CheckForMistypedPeriods(grid, header, columns);
        var keys = Heading.Keys(grid, header)[..columns[0]];
        var vintageColumn = keys.Find(ColumnNames.Vintage);
        var nameColumns = NameColumns(keys, vintageColumn);
        var rows = grid.RowsAfter(header).Where(row => HoldsValues(grid, row, columns)).ToArray();

        var labels = Array.ConvertAll(columns, column => PeriodLabel(grid, header, column));
        var periods = draft.Cells.Periods(labels, _ => grid.Place(header));
        var numbers = draft.Cells.Numbers(grid, rows, columns, column => grid.Text(header, column));
        var vintages = vintageColumn < 0 ? null : ReadVintages(grid, rows, vintageColumn, draft);

        var collector = new CellCollector(draft, grid);
        foreach (var (i, row) in rows.Index())
        {
            var name = nameColumns.Length == 0 ? draft.FallbackName : SeriesName(grid, row, nameColumns);
            Describe(collector.Series(name, row), grid, row, keys, nameColumns);

            // As in a wide table, gaps before the first number and after the last were never published.
            var first = Array.FindIndex(numbers, cells => double.IsFinite(cells[i]));
            var last = Array.FindLastIndex(numbers, cells => double.IsFinite(cells[i]));
            if (first < 0)
                continue;

            for (var j = first; j <= last; j++)
                collector.Add(name, vintages?[i], periods[j], Cell.Of(numbers[j][i]), row);
        }

        collector.AddToDraft(Coverage.NamedSeries);
        NotePassedOver(grid, header, rows, columns, draft.Notes);
    }

    /// <summary>Among the periods, a name that starts with a digit was meant as one.</summary>
    private static void CheckForMistypedPeriods(Grid grid, int header, int[] columns)
    {
        foreach (var column in Enumerable.Range(columns[0], columns[^1] - columns[0]).Except(columns))
        {
            var name = grid[header, column];
            if (!name.IsEmpty && char.IsAsciiDigit(name[0]))
                throw PeriodColumn.Unreadable(grid.Text(header, column), grid.Place(header));
        }
    }

    /// <summary>The columns of series and place, or else all labels but the vintage and the units.</summary>
    private static int[] NameColumns(string[] keys, int vintageColumn)
    {
        var series = keys.Find(["seriescode", "indicatorcode", .. ColumnNames.Series]);
        var place = keys.Find(ColumnNames.Place);
        if (series >= 0)
            return place < 0 ? [series] : [series, place];

        return [.. Enumerable.Range(0, keys.Length).Where(column => column != vintageColumn && !IsUnits(column))];

        bool IsUnits(int column) => keys.Length > 1 && ColumnNames.MetadataKey(keys[column]) == Metadata.Units;
    }

    private static bool HoldsValues(Grid grid, int row, int[] columns) =>
        columns.Any(column => NumberText.IsNumber(grid[row, column]) || NumberText.IsMissing(grid[row, column]))
        || columns.Count(column => !grid[row, column].IsEmpty) > 1;

    private static Publication[] ReadVintages(Grid grid, int[] rows, int column, Draft draft)
    {
        var texts = Array.ConvertAll(rows, row => grid.Text(row, column));
        return draft.Cells.Vintages(texts, i => grid.Place(rows[i]));
    }

    private static string SeriesName(Grid grid, int row, int[] nameColumns) =>
        string.Join('.', nameColumns.Select(column => grid.Text(row, column)).Where(part => part.Length > 0));

    private static void Describe(CollectedSeries series, Grid grid, int row, string[] keys, int[] nameColumns)
    {
        foreach (var column in Enumerable.Range(0, keys.Length).Except(nameColumns))
        {
            if (ColumnNames.MetadataKey(keys[column]) is { } key)
                series.Metadata = Descriptions.With(series.Metadata, key, grid, row, column);
        }
    }

    private static void NotePassedOver(Grid grid, int header, int[] rows, int[] columns, Notes notes)
    {
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, header), .. grid.RowsAfter(header).Except(rows)], notes);

        var unused = grid.FilledColumns(header).Where(column => column > columns[0]).Except(columns);
        var names = unused.Select(column => grid.Text(header, column)).ToArray();
        if (names.Length > 0)
            notes.Add($"Columns that name no period were passed over: {Words.QuoteSome(names)}.");
    }
}
