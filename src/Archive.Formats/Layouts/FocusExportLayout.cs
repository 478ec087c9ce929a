using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The Focus survey as the central bank's older site exported it: a title that names one statistic, survey days down and reference periods across.
/// </summary>
internal sealed class FocusExportLayout : ILayout
{
    public string Name => "focus";

    public Action? Match(Sheet sheet)
    {
        if (sheet.Table is not { HeaderRow: > 0 } table)
            return null;
        var title = sheet.Grid.Text(table.HeaderRow - 1, 0).Split(" - ");
        var keys = Array.ConvertAll(title, part => Words.Fold(part));
        var statistic = Array.Find(FocusSurvey.Statistics, known => keys.Find(known.Keys) > 0).Name;
        return statistic is not null && keys.Any(key => key.StartsWith("periodode", StringComparison.Ordinal))
            ? () => Read(table, title[0], string.Concat(keys), statistic, sheet.Draft)
            : null;
    }

    private static void Read(DatedTable table, string indicator, string foldedTitle, string statistic, Draft draft)
    {
        var columns = table.OtherColumns.Where(column => !table.IsEmpty(column)).ToArray();
        var references =
            columns is [var only] && !PeriodText.IsPeriod(table.Names[only])
                ? null
                : draft.Cells.Periods(
                    [.. columns.Select(column => table.Names[column])],
                    _ => table.HeaderPlace,
                    DateOrder.DayFirst
                );
        var variant =
            references is not null ? statistic
            : foldedTitle.Contains("suavizada", StringComparison.Ordinal) ? $"12m.smoothed.{statistic}"
            : $"12m.{statistic}";
        var survey = new FocusSurvey(draft, table.Grid);
        var days = table.Periods(DateOrder.DayFirst);
        foreach (
            var (j, cells) in table.Numbers(columns, table.Grid.Separator == ';' ? DecimalMark.Comma : null).Index()
        )
        {
            var reference = references?[j] is { Frequency: Frequency.Daily or Frequency.Weekly } dated
                ? dated.As(Frequency.Monthly)
                : references?[j];
            for (var i = 0; i < cells.Length; i++)
                survey.Add(indicator, variant, days[i].FirstDay, reference, cells[i], table.Rows[i]);
        }

        survey.AddToDraft();
    }
}
