using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Drafts;
using Archive.Formats.Tables;

namespace Archive.Formats.Layouts;

/// <summary>
/// The Focus survey as the central bank's older site exported it: a title that names one statistic, survey days down
/// and reference periods across.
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
        if (statistic is null || !keys.Any(key => key.StartsWith("periodode", StringComparison.Ordinal)))
            return null;

        var isSmoothed = string.Concat(keys).Contains("suavizada", StringComparison.Ordinal);
        return () => Read(table, indicator: title[0], statistic, isSmoothed, sheet.Draft);
    }

    private static void Read(DatedTable table, string indicator, string statistic, bool isSmoothed, Draft draft)
    {
        var columns = table.OtherColumns.Where(column => !table.IsEmpty(column)).ToArray();
        var references = ReadReferences(table, columns, draft);
        var variant = statistic;
        if (references is null)
            variant = isSmoothed ? $"12m.smoothed.{statistic}" : $"12m.{statistic}";

        var days = table.Periods(DateOrder.DayFirst);
        var numbers = table.Numbers(columns, table.Grid.Separator == ';' ? DecimalMark.Comma : null);
        var survey = new FocusSurvey(draft, table.Grid);
        foreach (var (j, cells) in numbers.Index())
        {
            for (var i = 0; i < cells.Length; i++)
                survey.Add(indicator, variant, days[i].FirstDay, references?[j], cells[i], table.Rows[i]);
        }

        survey.AddToDraft();
    }

    /// <summary>Null for the lone column of expectations for the next twelve months.</summary>
    private static TimePeriod[]? ReadReferences(DatedTable table, int[] columns, Draft draft)
    {
        var names = Array.ConvertAll(columns, column => table.Names[column]);
        if (names.Length == 1 && !PeriodText.IsPeriod(names[0]))
            return null;

        var periods = draft.Cells.Periods(names, _ => table.HeaderPlace, DateOrder.DayFirst);
        return Array.ConvertAll(periods, FocusSurvey.AsReference);
    }
}
