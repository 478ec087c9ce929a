using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>A list of holidays such as ANBIMA's, as a daily series that is 1 on each of them.</summary>
internal sealed class HolidaysLayout : ILayout
{
    private static readonly string[] Signs = ["anbima", "feriado", "holiday"];

    public string Name => "holidays";

    public Action? Match(Sheet sheet) =>
        sheet.Table is { } table
        && (
            sheet.IsNamed(this)
            || (IsSaidToBe(table, sheet.Draft) && ValueColumns.Among(table, table.OtherColumns).Length == 0)
        )
            ? () => Read(table, sheet.Draft)
            : null;

    private static bool IsSaidToBe(DatedTable table, Draft draft) =>
        table
            .Keys.Append(Words.Fold(draft.File.Name))
            .Any(text => Signs.Any(sign => text.Contains(sign, StringComparison.Ordinal)));

    private static void Read(DatedTable table, Draft draft)
    {
        var days = table.Periods();
        var panel = new CellCollector(draft, table.Grid);
        panel.Series("holiday", table.Rows[0]).Frequency = Frequency.Daily;
        foreach (var (day, row) in days.Zip(table.Rows))
            panel.Add("holiday", null, day, 1, row);
        panel.AddToDraft(Coverage.NamedSeries);
        var listed = days.Select(day => day.FirstDay).ToHashSet();
        var differing = new NodaTime.DateInterval(listed.Min(), listed.Max()).Where(day =>
            day.DayOfWeek < NodaTime.IsoDayOfWeek.Saturday && listed.Contains(day) != BrazilianCalendar.IsHoliday(day)
        );
        draft.Notes.Add(
            "The series 'holiday' is 1 on each listed day. Business days follow the archive's own Brazilian calendar, which "
                + (
                    differing.Select(day => Moment.EndOf(day).ToString()).ToArray() is { Length: > 0 } some
                        ? $"differs from this list on {Words.Some(some)}."
                        : "agrees with this list."
                )
        );
    }
}
