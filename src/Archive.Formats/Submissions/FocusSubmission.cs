using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>The Focus survey as Olinda serves it, a row for each day and period. The origin is the survey day, whose news the forecasters had.</summary>
internal sealed class FocusSubmission : ISubmissionLayout
{
    public const string NotOfPeriods =
        "Expectations for the next twelve months or for a Copom meeting name no period to be scored on; 'archive import' takes them as series.";

    private static readonly string[] Day = ["data", "date"];
    private static readonly string[] Period = ["datareferencia", "referencedate"];
    private static readonly string[] NoPeriod = ["suavizada", "smoothed", "reuniao", "meeting"];
    private static readonly string[] Medians = ["mediana", "median"];
    private static readonly string[] Value = [.. Medians, "media", "mean"];

    public string Name => "focus";

    public bool Heads(string[] keys) =>
        keys.Find(Day) >= 0 && keys.Find([.. Period, .. NoPeriod]) >= 0 && keys.Find(Value) >= 0;

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        if (sheet.Column(Period) < 0)
        {
            sheet.Notes.Add(NotOfPeriods);
            yield break;
        }

        var value = sheet.Column(Value);
        var basis = sheet.Column("basecalculo", "basis");
        var kind = sheet.Column("tipocalculo");
        var period = sheet.Column(Period);
        int[] naming = [sheet.Column("indicador", "indicator"), sheet.Column("indicadordetalhe", "detail")];
        var origins = sheet.Origins(sheet.Column(Day), DateOrder.DayFirst);
        var periods = sheet.Periods(period);
        var values = sheet.Values(value);
        var model = Model(isMedian: Medians.Contains(sheet.Keys[value]));

        // Months have two digits, as in 03/2025, and quarters one.
        var areQuarters = sheet.Rows.All(row => sheet.Text(row, period) is [>= '1' and <= '4', '/', _, _, _, _]);
        var seen = new HashSet<object>();
        foreach (var row in sheet.Rows)
        {
            var target = areQuarters
                ? TimePeriod.Quarter(periods[row].FirstDay.Year, sheet.Text(row, period)[0] - '0')
                : periods[row];
            var label = string.Join(
                ' ',
                naming
                    .Select(column => sheet.Text(row, column))
                    .Where(text => text != "" && !NumberText.IsMissing(text))
            );
            var claim = new Claim(
                kind < 0 ? model : $"{model}-top5-{sheet.Text(row, kind)}",
                origins[row],
                label,
                target,
                values[row],
                sheet.Place(row)
            );
            if (target.Frequency > Frequency.Monthly && label is ['I', 'P' or 'G' or 'N', ..])
                sheet.Notes.Add(
                    "Focus gives inflation over the whole year or quarter, so its target must be a series of that frequency, not of monthly rates."
                );
            if (sheet.Text(row, basis) != "" && sheet.Integer(row, basis, 0, 1) == 1)
                sheet.Notes.Add("Only the answers of the last 30 days (baseCalculo 0) were taken.");
            else if (basis < 0 && !seen.Add((claim.Model, claim.Origin, label, target)))
                sheet.Notes.Add("It has no column baseCalculo and repeats some days; the first row of each was taken.");
            else
                yield return claim;
        }
    }

    public static string Model(bool isMedian) => isMedian ? "focus-median" : "focus-mean";
}

/// <summary>The Focus site's older export: a title that names the indicator and the statistic, a row for each day and a column for each period.</summary>
internal sealed class FocusExportSubmission : ISubmissionLayout
{
    public string Name => "focus";

    public bool Heads(string[] keys) => keys is ["data", [_, _, _, .., >= '0' and <= '9'], ..] or ["data", "", ""];

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var title = sheet.Header > 0 ? sheet.Grid.Text(0, 0).Split(" - ") : [""];
        int[] columns = [.. sheet.Grid.Filled(sheet.Header).Skip(1)];
        if (columns.Length == 0)
            sheet.Notes.Add(FocusSubmission.NotOfPeriods);
        var periods = new CellReader(sheet.Options.Reading, sheet.Notes).Periods(
            Array.ConvertAll(columns, column => sheet.Grid.Text(sheet.Header, column)),
            _ => sheet.Grid.Place(sheet.Header)
        );
        var origins = sheet.Origins(0, DateOrder.DayFirst);
        var values = sheet.Numbers(columns, DecimalMark.Comma);
        var model = FocusSubmission.Model(isMedian: !title.Any(part => Words.Fold(part) == "media"));
        return from row in sheet.Rows
            from column in periods.Zip(values)
            select new Claim(model, origins[row], title[0], column.First, column.Second[row], sheet.Place(row));
    }
}
