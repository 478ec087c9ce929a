using Archive.Formats.Cells;

namespace Archive.Formats.Submissions;

/// <summary>
/// The Focus site's older export: a title that names the indicator and the statistic, a row for each day and a column
/// for each period.
/// </summary>
internal sealed class FocusExportSubmission : ISubmissionLayout
{
    public string Name => "focus";

    public bool IsHeader(string[] keys)
    {
        if (keys.Length < 2 || keys[0] != "data")
            return false;

        // The export of the next twelve months has two columns with no name.
        var hasNoPeriods = keys.Length == 3 && keys[1] == "" && keys[2] == "";
        var startsWithPeriod = keys[1].Length >= 4 && char.IsAsciiDigit(keys[1][^1]);
        return startsWithPeriod || hasNoPeriods;
    }

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var title = sheet.HeaderRow > 0 ? sheet.Grid.Text(0, 0).Split(" - ") : [""];
        var indicator = title[0];
        var isMean = title.Any(part => Words.Fold(part) == "media");
        var model = FocusSubmission.ModelName(isMedian: !isMean);

        int[] columns = [.. sheet.Grid.FilledColumns(sheet.HeaderRow).Skip(1)];
        if (columns.Length == 0)
            sheet.Notes.Add(FocusSubmission.NoPeriodsNote);

        var periods = sheet.HeaderPeriods(columns);
        var origins = sheet.Origins(0, DateOrder.DayFirst);
        var values = sheet.Numbers(columns, DecimalMark.Comma);
        foreach (var row in sheet.Rows)
        {
            foreach (var (period, cells) in periods.Zip(values))
                yield return new Claim(model, origins[row], indicator, period, cells[row], sheet.Place(row));
        }
    }
}
