using Archive.Core;
using Archive.Formats.Cells;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>
/// The Focus survey as Olinda serves it, a row for each day and period. The origin is the survey day, whose news the
/// forecasters had.
/// </summary>
internal sealed class FocusSubmission : ISubmissionLayout
{
    public const string NoPeriodsNote =
        "Expectations for the next twelve months or for a Copom meeting name no period to be scored on; "
        + "'archive import' takes them as series.";

    private const string WholePeriodInflationNote =
        "Focus gives inflation over the whole year or quarter, "
        + "so its target must be a series of that frequency, not of monthly rates.";

    private static readonly string[] DayKeys = ["data", "date"];
    private static readonly string[] PeriodKeys = ["datareferencia", "referencedate"];
    private static readonly string[] NoPeriodKeys = ["suavizada", "smoothed", "reuniao", "meeting"];
    private static readonly string[] MedianKeys = ["mediana", "median"];
    private static readonly string[] ValueKeys = [.. MedianKeys, "media", "mean"];

    // As in IPCA, IGP-M and INPC.
    private static readonly string[] PriceIndexPrefixes = ["IP", "IG", "IN"];

    public string Name => "focus";

    public bool IsHeader(string[] keys) =>
        keys.Find(DayKeys) >= 0 && keys.Find([.. PeriodKeys, .. NoPeriodKeys]) >= 0 && keys.Find(ValueKeys) >= 0;

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var periodColumn = sheet.Column(PeriodKeys);
        if (periodColumn < 0)
        {
            sheet.Notes.Add(NoPeriodsNote);
            yield break;
        }

        var valueColumn = sheet.Column(ValueKeys);
        var basisColumn = sheet.Column("basecalculo", "basis");
        var top5Column = sheet.Column("tipocalculo");
        int[] labelColumns = [sheet.Column("indicador", "indicator"), sheet.Column("indicadordetalhe", "detail")];
        var origins = sheet.Origins(sheet.Column(DayKeys), DateOrder.DayFirst);
        var periods = sheet.Periods(periodColumn);
        var values = sheet.Values(valueColumn);
        var survey = ModelName(isMedian: MedianKeys.Contains(sheet.Keys[valueColumn]));
        var areQuarters = sheet.Rows.All(row => IsQuarter(sheet.Text(row, periodColumn)));

        var seen = new HashSet<FocusRowKey>();
        foreach (var row in sheet.Rows)
        {
            var period = periods[row];
            if (areQuarters)
                period = TimePeriod.Quarter(period.FirstDay.Year, sheet.Text(row, periodColumn)[0] - '0');

            var model = top5Column < 0 ? survey : $"{survey}-top5-{sheet.Text(row, top5Column)}";
            var label = LabelOf(sheet, row, labelColumns);
            if (period.Frequency > Frequency.Monthly && IsPriceIndex(label))
                sheet.Notes.Add(WholePeriodInflationNote);

            if (sheet.Text(row, basisColumn) != "" && sheet.Integer(row, basisColumn, 0, 1) == 1)
                sheet.Notes.Add("Only the answers of the last 30 days (baseCalculo 0) were taken.");
            else if (basisColumn < 0 && !seen.Add(new FocusRowKey(model, origins[row], label, period)))
                sheet.Notes.Add("It has no column baseCalculo and repeats some days; the first row of each was taken.");
            else
                yield return new Claim(model, origins[row], label, period, values[row], sheet.Place(row));
        }
    }

    public static string ModelName(bool isMedian) => isMedian ? "focus-median" : "focus-mean";

    /// <summary>Months have two digits, as in 03/2025, and quarters one.</summary>
    private static bool IsQuarter(string text) => text.Length == 6 && text[0] is >= '1' and <= '4' && text[1] == '/';

    private static bool IsPriceIndex(string label) =>
        PriceIndexPrefixes.Any(prefix => label.StartsWith(prefix, StringComparison.Ordinal));

    private static string LabelOf(SubmissionSheet sheet, int row, int[] labelColumns)
    {
        var parts = labelColumns.Select(column => sheet.Text(row, column));
        return string.Join(' ', parts.Where(text => text != "" && !NumberText.IsMissing(text)));
    }

    private readonly record struct FocusRowKey(string Model, Publication Origin, string Label, TimePeriod Period);
}
