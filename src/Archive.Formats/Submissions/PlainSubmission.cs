using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>
/// The columns <c>model,origin,target,period,value</c>. A horizon may stand in for the period, and a row with a
/// <c>quantile</c> gives that quantile.
/// </summary>
internal sealed class PlainSubmission : ISubmissionLayout
{
    public const string Layout = "plain";

    private static readonly string[] OriginKeys = ["origin", "origindate", "forecastdate", "origem"];
    private static readonly string[] PeriodKeys =
    [
        "period",
        "targetperiod",
        "targetdate",
        "targetenddate",
        "periodo",
        "date",
    ];
    private static readonly string[] HorizonKeys = ["horizon", "horizonte"];
    private static readonly string[] ValueKeys = ["value", "forecast", "valor", "previsao"];

    public string Name => Layout;

    public bool IsHeader(string[] keys) =>
        keys.Find(OriginKeys) >= 0 && keys.Find([.. PeriodKeys, .. HorizonKeys]) >= 0 && keys.Find(ValueKeys) >= 0;

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var modelColumn = sheet.Column("model", "modelo");
        var targetColumn = sheet.Column("target", "series", "variable", "serie");
        var periodColumn = sheet.Column(PeriodKeys);
        var horizonColumn = sheet.Column(HorizonKeys);
        var transformColumn = sheet.Column("transform");
        var levelColumn = sheet.Column("quantile", "level");
        var valueColumn = sheet.Column(ValueKeys);
        var originColumn = sheet.Column(OriginKeys);

        var origins = sheet.Origins(originColumn);
        var periods = periodColumn < 0 ? null : sheet.Periods(periodColumn);
        var values = sheet.Values(valueColumn);
        NoteUnusedColumns(
            sheet,
            [
                modelColumn,
                targetColumn,
                periodColumn,
                horizonColumn,
                transformColumn,
                levelColumn,
                valueColumn,
                originColumn,
            ]
        );

        foreach (var row in sheet.Rows)
        {
            var levelText = sheet.Text(row, levelColumn);
            var isQuantile = levelText != "" && !NumberText.IsMissing(levelText);
            var model = modelColumn < 0 ? FileNames.Undated(sheet.File) : sheet.RequiredText(row, modelColumn);
            var label = targetColumn < 0 ? "" : sheet.RequiredText(row, targetColumn);
            yield return new Claim(model, origins[row], label, periods?[row], values[row], sheet.Place(row))
            {
                Horizon = periods is null ? sheet.Horizon(row, horizonColumn) : 0,
                Transform = transformColumn < 0 ? null : sheet.Text(row, transformColumn),
                Statistic = isQuantile ? Statistic.Quantile : Statistic.Point,
                Level = isQuantile ? sheet.QuantileLevel(row, levelColumn) : 0,
            };
        }
    }

    private static void NoteUnusedColumns(SubmissionSheet sheet, int[] used)
    {
        var unused = Enumerable.Range(0, sheet.Keys.Length).Except(used);
        var names = unused.Select(sheet.HeaderText).Where(name => name != "").ToArray();
        if (names.Length > 0)
            sheet.Notes.Add($"Columns passed over: {Words.QuoteSome(names)}.");
    }
}
