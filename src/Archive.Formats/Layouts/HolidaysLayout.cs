using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;
using NodaTime;

namespace Archive.Formats.Layouts;

/// <summary>A list of holidays such as ANBIMA's, as a daily series that is 1 on each of them.</summary>
internal sealed class HolidaysLayout : ILayout
{
    private const string Series = "holiday";

    private static readonly string[] Keywords = ["anbima", "feriado", "holiday"];

    public string Name => "holidays";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { } table)
            return null;

        return sheet.IsNamed(this) || IsListOfHolidays(table, sheet.Draft) ? () => Read(table, sheet.Draft) : null;
    }

    private static bool IsListOfHolidays(DatedTable table, Draft draft)
    {
        var names = table.Keys.Append(Words.Fold(draft.File.Name));
        var hasKeyword = names.Any(name => Keywords.Any(word => name.Contains(word, StringComparison.Ordinal)));
        return hasKeyword && ValueColumns.Among(table, table.OtherColumns).Length == 0;
    }

    private static void Read(DatedTable table, Draft draft)
    {
        var days = table.Periods();
        var collector = new CellCollector(draft, table.Grid);
        collector.Series(Series, table.Rows[0]).Frequency = Frequency.Daily;
        foreach (var (day, row) in days.Zip(table.Rows))
            collector.Add(Series, published: null, day, 1, row);

        collector.AddToDraft(Coverage.NamedSeries);
        draft.Notes.Add(
            $"The series '{Series}' is 1 on each listed day. "
                + $"Business days follow the archive's own Brazilian calendar, which {CompareWithCalendar(days)}."
        );
    }

    private static string CompareWithCalendar(TimePeriod[] days)
    {
        var listed = days.Select(day => day.FirstDay).ToHashSet();
        var weekdays = new DateInterval(listed.Min(), listed.Max()).Where(day => day.DayOfWeek < IsoDayOfWeek.Saturday);
        var differing = weekdays.Where(day => listed.Contains(day) != BrazilianCalendar.IsHoliday(day));
        var dates = differing.Select(day => Moment.EndOf(day).ToString()).ToArray();
        return dates.Length > 0 ? $"differs from this list on {Words.QuoteSome(dates)}" : "agrees with this list";
    }
}
