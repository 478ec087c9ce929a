using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>Peaks and troughs, as a series like FRED's USREC: 1 from the period after a peak through its trough, and 0 between recessions.</summary>
internal sealed class RecessionsLayout : ILayout
{
    private const string Series = "recession";

    public string Name => "recessions";

    public Action? Match(Sheet sheet) =>
        (
            from header in Enumerable.Range(0, Math.Min(Heading.Reach, sheet.Grid.RowCount - 1))
            let keys = Heading.Keys(sheet.Grid, header)
            let peak = keys.Find("peak", "peaks", "pico", "picos", "peakmonth", "peakquarter")
            let trough = keys.Find("trough", "troughs", "vale", "vales", "troughmonth", "troughquarter")
            where
                peak >= 0
                && trough >= 0
                && (
                    PeriodText.IsPeriod(sheet.Grid[header + 1, peak])
                    || PeriodText.IsPeriod(sheet.Grid[header + 1, trough])
                )
            select (Action)(() => Read(sheet.Grid, header, peak, trough, sheet.Draft))
        ).FirstOrDefault();

    private static void Read(Grid grid, int header, int peak, int trough, Draft draft)
    {
        var turns = (
            from row in Enumerable.Range(header + 1, grid.RowCount - header - 1)
            from column in new[] { peak, trough }
            where !grid[row, column].IsEmpty && !NumberText.IsMissing(grid[row, column])
            select (Row: row, IsPeak: column == peak, Text: grid.Text(row, column))
        ).ToArray();
        var written = draft.Cells.Periods([.. turns.Select(turn => turn.Text)], i => grid.Place(turns[i].Row));
        var frequency = draft.Options.Frequency
            ?? (written[0].Frequency.IsDated() ? Frequency.Monthly : written[0].Frequency);
        var ordered = turns
            .Zip(written, (turn, period) => (turn.Row, turn.IsPeak, Period: period.As(frequency)))
            .OrderBy(turn => turn.Period)
            .ToArray();
        var panel = new CellCollector(draft, grid);
        panel.Series(Series, header).Frequency = frequency;
        panel.Add(Series, null, ordered[0].Period, ordered[0].IsPeak ? 0 : 1, ordered[0].Row);
        foreach (var (from, to) in ordered.Zip(ordered.Skip(1)))
        {
            if (from.IsPeak == to.IsPeak)
                throw new RefusalException(
                    "recessions.order",
                    $"Peaks and troughs do not alternate between {from.Period} and {to.Period}.",
                    "Put each trough after its peak.",
                    grid.Place(to.Row)
                );
            for (var period = from.Period.Plus(1); period <= to.Period; period = period.Plus(1))
                panel.Add(Series, null, period, from.IsPeak ? 1 : 0, to.Row);
        }

        panel.AddToDraft(Coverage.NamedSeries);
        draft.Notes.Add(
            $"The series '{Series}' is 1 from the period after each peak through its trough, and ends at the last turning point."
        );
    }
}
