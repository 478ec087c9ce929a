using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;

namespace Archive.Formats.Layouts;

/// <summary>One series laid out as a calendar, with the years along one side and their months or quarters along the other.</summary>
internal sealed class CalendarCells(Draft draft, Grid grid)
{
    private readonly CellCollector _panel = new(draft, grid);

    /// <summary>The month or quarter that a name would mean in some year.</summary>
    public static TimePeriod? Part(string name) =>
        name.Any(char.IsLetter)
        && PeriodText.TryParse($"{name} 2000", DateOrder.DayFirst, out var part)
        && part.Frequency is Frequency.Monthly or Frequency.Quarterly
            ? part
            : null;

    public static bool AreWholeYear(TimePeriod[] parts) =>
        parts.Length > 0
        && parts.All(part => part.Frequency.PerYear() == parts.Length)
        && parts.Distinct().Count() == parts.Length;

    public void Add(TimePeriod year, TimePeriod part, double cell, int row)
    {
        if (Cell.IsAbsent(cell))
            return;
        _panel.Series(draft.FallbackName, row).Frequency = part.Frequency;
        _panel.Add(
            draft.FallbackName,
            null,
            part.Plus((year.FirstDay.Year - part.FirstDay.Year) * part.Frequency.PerYear()),
            cell,
            row
        );
    }

    public void AddToDraft() => _panel.AddToDraft(Coverage.NamedSeries);
}
