using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Grids;

namespace Archive.Formats.Layouts;

/// <summary>
/// One series laid out as a calendar, with the years along one side and their months or quarters along the other.
/// </summary>
internal sealed class CalendarCells(Draft draft, Grid grid)
{
    private readonly CellCollector _collector = new(draft, grid);

    /// <summary>The month or quarter that a name would mean in some year.</summary>
    public static TimePeriod? PartOfYear(string name)
    {
        if (!name.Any(char.IsLetter))
            return null;

        var part = PeriodText.ParseOrNull($"{name} 2000", DateOrder.DayFirst);
        return part?.Frequency is Frequency.Monthly or Frequency.Quarterly ? part : null;
    }

    public static bool AreWholeYear(TimePeriod[] parts) =>
        parts.Length > 0
        && parts.All(part => part.Frequency.PerYear() == parts.Length)
        && parts.Distinct().Count() == parts.Length;

    public void Add(TimePeriod year, TimePeriod part, double cell, int row)
    {
        if (Cell.IsAbsent(cell))
            return;

        var years = year.FirstDay.Year - part.FirstDay.Year;
        var period = part.Plus(years * part.Frequency.PerYear());
        _collector.Series(draft.FallbackName, row).Frequency = part.Frequency;
        _collector.Add(draft.FallbackName, published: null, period, cell, row);
    }

    public void AddToDraft() => _collector.AddToDraft(Coverage.NamedSeries);
}
