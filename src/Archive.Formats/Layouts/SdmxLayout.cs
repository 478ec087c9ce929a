using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Files;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>SDMX-CSV 1 and 2. A series is named by its key: the codes of its dimensions, joined by points.</summary>
internal sealed class SdmxLayout : ILayout
{
    public string Name => "sdmx";

    public Action? Match(Sheet sheet)
    {
        var sdmx = SdmxTable.At(sheet.Grid, header: 0);
        if (sdmx is null && sheet.Table is { HeaderRow: > 0 } table)
            sdmx = SdmxTable.At(sheet.Grid, table.HeaderRow);

        return sdmx is null ? null : () => Read(sdmx, sheet.Grid, sheet.Draft);
    }

    private static void Read(SdmxTable sdmx, Grid grid, Draft draft)
    {
        var records = FindRecords(grid, sdmx.Header, draft.Notes);
        var flows = records.Select(sdmx.Dataflow).Distinct().ToArray();
        if (flows.Length == 1 && flows[0].Length > 0)
            draft.SuggestDataset(flows[0]);

        var rows = Array.FindAll(records, sdmx.IsObservation);
        var keys = Array.ConvertAll(rows, row => sdmx.SeriesKey(row, withDataflow: flows.Length > 1));
        var periods = draft.Cells.Periods(Array.ConvertAll(rows, sdmx.Period), Place);
        var vintages = sdmx.HasVintages ? draft.Cells.Vintages(Array.ConvertAll(rows, sdmx.Vintage), Place) : null;
        DecimalMark? customary = grid.Separator == ';' ? null : DecimalMark.Point;
        var numbers = draft.Cells.Numbers(grid, rows, [sdmx.ValueColumn], _ => SdmxTable.Value, customary)[0];

        var collector = new CellCollector(draft, grid) { LaterRowsWin = sdmx.HasActions };
        foreach (var (i, row) in rows.Index())
        {
            var name = keys[i].Length > 0 ? keys[i] : draft.FallbackName;
            sdmx.Describe(collector.Series(name, row), row);
            if (sdmx.StatedCell(row, numbers[i]) is { } cell)
                collector.Add(name, vintages?[i], periods[i], cell, row);
        }

        if (sdmx.IsUpdate)
            draft.Notes.Add("It is an SDMX update: periods that it leaves out stand, and only action D withdraws.");

        collector.AddToDraft(sdmx.IsUpdate ? Coverage.Partial : Coverage.NamedSeries);

        string Place(int index) => grid.Place(rows[index]);
    }

    /// <summary>The rows under the header that have several cells. The rest are titles and notes.</summary>
    private static int[] FindRecords(Grid grid, int header, Notes notes)
    {
        var records = grid.RowsAfter(header).Where(row => grid.FilledColumns(row).Skip(1).Any()).ToArray();
        TableBody.NotePassedOver(grid, [.. Enumerable.Range(0, grid.RowCount).Except([header, .. records])], notes);
        if (records.Length == 0)
            throw NoObservations.Because("It has names and no rows of data.", grid.Place(header));

        return records;
    }
}
