using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// Peaks and troughs, as a series like FRED's USREC: 1 from the period after a peak through its trough, and 0 between
/// recessions.
/// </summary>
internal sealed class RecessionsLayout : ILayout
{
    private const string Series = "recession";

    public string Name => "recessions";

    public Action? Match(Sheet sheet)
    {
        var grid = sheet.Grid;
        foreach (var header in Enumerable.Range(0, Math.Min(Heading.MaxStartRow, grid.RowCount - 1)))
        {
            var keys = Heading.Keys(grid, header);
            var peak = keys.Find("peak", "peaks", "pico", "picos", "peakmonth", "peakquarter");
            var trough = keys.Find("trough", "troughs", "vale", "vales", "troughmonth", "troughquarter");
            if (peak < 0 || trough < 0)
                continue;

            if (PeriodText.IsPeriod(grid[header + 1, peak]) || PeriodText.IsPeriod(grid[header + 1, trough]))
                return () => Read(grid, header, peak, trough, sheet.Draft);
        }

        return null;
    }

    private static void Read(Grid grid, int header, int peak, int trough, Draft draft)
    {
        var turns = ReadTurns(grid, header, peak, trough, draft);
        var collector = new CellCollector(draft, grid);
        var first = turns[0];
        collector.Series(Series, header).Frequency = first.Period.Frequency;
        collector.Add(Series, published: null, first.Period, first.IsPeak ? 0 : 1, first.Row);
        foreach (var (from, to) in turns.Zip(turns.Skip(1)))
        {
            if (from.IsPeak == to.IsPeak)
                throw new RefusalException(
                    "recessions.order",
                    $"Peaks and troughs do not alternate between {from.Period} and {to.Period}.",
                    "Put each trough after its peak.",
                    grid.Place(to.Row)
                );

            for (var period = from.Period.Plus(1); period <= to.Period; period = period.Plus(1))
                collector.Add(Series, published: null, period, from.IsPeak ? 1 : 0, to.Row);
        }

        collector.AddToDraft(Coverage.NamedSeries);
        draft.Notes.Add(
            $"The series '{Series}' is 1 from the period after each peak through its trough, "
                + "and ends at the last turning point."
        );
    }

    /// <summary>In order of time, and all of one frequency.</summary>
    private static ListedTurn[] ReadTurns(Grid grid, int header, int peak, int trough, Draft draft)
    {
        var cells = grid.RowsAfter(header)
            .SelectMany(row => new (int Row, int Column)[] { (row, peak), (row, trough) })
            .Where(cell => !grid[cell.Row, cell.Column].IsEmpty && !NumberText.IsMissing(grid[cell.Row, cell.Column]))
            .ToArray();
        var texts = Array.ConvertAll(cells, cell => grid.Text(cell.Row, cell.Column));
        var periods = draft.Cells.Periods(texts, i => grid.Place(cells[i].Row));

        var written = periods[0].Frequency;
        var frequency = draft.Options.Frequency ?? (written.IsDated() ? Frequency.Monthly : written);
        var turns = cells.Zip(periods, (cell, period) =>
            new ListedTurn(period.As(frequency), cell.Column == peak, cell.Row)
        );
        return [.. turns.OrderBy(turn => turn.Period)];
    }

    private sealed record ListedTurn(TimePeriod Period, bool IsPeak, int Row);
}
