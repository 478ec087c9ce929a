using Archive.Formats.Cells;
using Archive.Formats.Files;
using Archive.Formats.Tables;

namespace Archive.Formats.Submissions;

/// <summary>
/// The columns <c>model,origin,target,period,value</c>. A horizon may stand in for the period, and a row with a <c>quantile</c> gives that quantile.
/// </summary>
internal sealed class PlainSubmission : ISubmissionLayout
{
    public const string Layout = "plain";

    private static readonly string[] Origin = ["origin", "origindate", "forecastdate", "origem"];
    private static readonly string[] Period =
    [
        "period",
        "targetperiod",
        "targetdate",
        "targetenddate",
        "periodo",
        "date",
    ];
    private static readonly string[] Horizon = ["horizon", "horizonte"];
    private static readonly string[] Value = ["value", "forecast", "valor", "previsao"];

    public string Name => Layout;

    public bool Heads(string[] keys) =>
        keys.Find(Origin) >= 0 && keys.Find([.. Period, .. Horizon]) >= 0 && keys.Find(Value) >= 0;

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var model = sheet.Column("model", "modelo");
        var target = sheet.Column("target", "series", "variable", "serie");
        var period = sheet.Column(Period);
        var horizon = sheet.Column(Horizon);
        var transform = sheet.Column("transform");
        var level = sheet.Column("quantile", "level");
        var value = sheet.Column(Value);
        var origins = sheet.Origins(sheet.Column(Origin));
        var periods = period < 0 ? null : sheet.Periods(period);
        var values = sheet.Values(value);
        int[] used = [model, target, period, horizon, transform, level, value, sheet.Column(Origin)];
        if (
            Enumerable
                .Range(0, sheet.Keys.Length)
                .Except(used)
                .Select(column => sheet.Grid.Text(sheet.Header, column))
                .Where(name => name != "")
                .ToArray()
            is [_, ..] unused
        )
            sheet.Notes.Add($"Columns passed over: {Words.Some(unused)}.");
        return from row in sheet.Rows
            let isQuantile = sheet.Text(row, level) is var text && text != "" && !NumberText.IsMissing(text)
            select new Claim(
                model < 0 ? FileNames.Undated(sheet.File) : sheet.Required(row, model),
                origins[row],
                target < 0 ? "" : sheet.Required(row, target),
                periods?[row],
                values[row],
                sheet.Place(row)
            )
            {
                Horizon = periods is null ? sheet.Horizon(row, horizon) : 0,
                Transform = transform < 0 ? null : sheet.Text(row, transform),
                Statistic = isQuantile ? Statistic.Quantile : Statistic.Point,
                Level = isQuantile ? sheet.Level(row, level) : 0,
            };
    }
}
