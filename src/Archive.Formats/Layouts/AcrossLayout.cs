using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// A wide table on its side: periods across the top and a row for each series, as the World Bank and the IMF publish them.
/// With a column of vintages, each row is one vintage of its series.
/// </summary>
internal sealed class AcrossLayout : ILayout
{
    public string Name => "across";

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        // What stands above a named column of periods is a title, however many dates it has.
        var (highest, lowest) =
            sheet.Table is not { } table || sheet.IsNamed(this) ? (0, Heading.Reach)
            : table.Has(ColumnNames.Period) ? (table.HeaderRow, table.HeaderRow)
            : (0, table.HeaderRow + 1);
        for (var row = highest; row <= Math.Min(lowest, grid.RowCount - 2); row++)
        {
            var header = row;
            var filled = grid.Filled(row).ToArray();
            var columns = Array.FindAll(filled, column => PeriodText.IsPeriod(Label(grid, header, column)));
            if (
                columns is [> 0, _, ..]
                && 2 * columns.Length > filled.Count(column => column >= columns[0])
                && (NamesASeries(grid, header + 1, columns[0]) || NamesAVintage(sheet, header, columns[0]))
            )
                return () => Read(grid, header, columns, sheet.Draft);
        }

        return null;
    }

    /// <summary>True when the row's first cells hold something, and no period.</summary>
    private static bool NamesASeries(Grid grid, int row, int labels) =>
        grid.Filled(row).First() < labels
        && !PeriodText.IsPeriod(grid[row, 0])
        && !Enumerable.Range(0, labels).Any(column => PeriodText.IsPlainlyPeriod(grid[row, column]));

    private static bool NamesAVintage(Sheet sheet, int header, int labels) =>
        Heading.Keys(sheet.Grid, header)[..labels] is var keys
        && keys.Find(ColumnNames.Vintage) is var column and >= 0
        && keys.Find(ColumnNames.Period) < 0
        && PeriodText.IsPeriod(sheet.Grid[header + 1, column]);

    /// <summary>The World Bank's DataBank writes "2020 [YR2020]".</summary>
    private static string Label(Grid grid, int row, int column) => grid.Text(row, column).Split(" [")[0];

    private static void Read(Grid grid, int header, int[] columns, Draft draft)
    {
        var keys = Heading.Keys(grid, header)[..columns[0]];
        if (
            Enumerable
                .Range(columns[0], columns[^1] - columns[0])
                .Except(columns)
                .FirstOrDefault(column => grid[header, column] is [>= '0' and <= '9', ..], -1)
            is var odd
                and >= 0
        )
            throw PeriodColumn.Unreadable(grid.Text(header, odd), grid.Place(header));
        int[] known =
        [
            .. new[]
            {
                keys.Find(["seriescode", "indicatorcode", .. ColumnNames.Series]),
                keys.Find(ColumnNames.Place),
            }.Where(column => column >= 0),
        ];
        var vintage = keys.Find(ColumnNames.Vintage);
        var naming =
            keys.Find(ColumnNames.Series) >= 0
                ? known
                :
                [
                    .. Enumerable
                        .Range(0, keys.Length)
                        .Where(column =>
                            column != vintage
                            && (keys.Length == 1 || ColumnNames.MetadataKey(keys[column]) != Metadata.Units)
                        ),
                ];
        var below = Enumerable.Range(header + 1, grid.RowCount - header - 1).ToArray();
        var rows = Array.FindAll(below, row =>
            columns.Any(column => NumberText.IsNumber(grid[row, column]) || NumberText.IsMissing(grid[row, column]))
            || columns.Count(column => !grid[row, column].IsEmpty) > 1
        );
        var periods = draft.Cells.Periods([.. columns.Select(column => Label(grid, header, column))], _ =>
            grid.Place(header)
        );
        var numbers = draft.Cells.Numbers(grid, rows, columns, column => grid.Text(header, column));
        var panel = new CellCollector(draft, grid);
        var vintages =
            vintage < 0
                ? null
                : draft.Cells.Vintages([.. rows.Select(row => grid.Text(row, vintage))], i => grid.Place(rows[i]));
        foreach (var (i, row) in rows.Index())
        {
            var name =
                naming.Length == 0
                    ? draft.FallbackName
                    : string.Join('.', naming.Select(column => grid.Text(row, column)).Where(part => part.Length > 0));
            var series = panel.Series(name, row);
            foreach (var column in Enumerable.Range(0, keys.Length).Except(naming))
            {
                if (ColumnNames.MetadataKey(keys[column]) is { } key)
                    series.Metadata = Descriptions.With(series.Metadata, key, grid, row, column);
            }

            // As in a wide table, gaps before the first number and after the last were never published.
            var held = Enumerable.Range(0, columns.Length).Where(j => double.IsFinite(numbers[j][i])).ToArray();
            for (var j = held.FirstOrDefault(); held.Length > 0 && j <= held[^1]; j++)
                panel.Add(name, vintages?[i], periods[j], Cell.Of(numbers[j][i]), row);
        }

        panel.AddToDraft(Coverage.NamedSeries);
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, header), .. below.Except(rows)], draft.Notes);
        if (
            grid.Filled(header)
                .Where(column => column > columns[0])
                .Except(columns)
                .Select(column => grid.Text(header, column))
                .ToArray() is
            { Length: > 0 } others
        )
            draft.Notes.Add($"Columns that name no period were passed over: {Words.Some(others)}.");
    }
}
