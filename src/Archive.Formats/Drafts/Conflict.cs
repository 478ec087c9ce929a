using System.Globalization;
using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Grids;

namespace Archive.Formats.Drafts;

/// <summary>The refusal of two values for one period of one vintage, which names both lines.</summary>
internal static class Conflict
{
    public static RefusalException Of(
        string series,
        TimePeriod period,
        Grid grid,
        (int Row, double Cell) first,
        (int Row, double Cell) second
    ) =>
        new(
            "import.conflict",
            $"{Words.Quote(series)} has two values for {period}: "
                + $"{Show(first.Cell)} in {grid.Line(first.Row)} and {Show(second.Cell)} in {grid.Line(second.Row)}.",
            "Remove one, or tell them apart with a column named 'series' or 'published'.",
            grid.Place(second.Row)
        );

    private static string Show(double cell) =>
        double.IsNaN(cell) ? "none" : cell.ToString(CultureInfo.InvariantCulture);
}
