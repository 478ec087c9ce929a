using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Submissions;

/// <summary>
/// The forecasts of the Bank of England's evaluation package. Periods and vintages are both named by their last day.
/// </summary>
internal sealed class BankOfEnglandSubmission : ISubmissionLayout
{
    private static readonly string[] Columns = ["date", "vintagedate", "variable", "source", "value"];

    public string Name => "boe";

    public bool IsHeader(string[] keys) => Columns.All(keys.Contains);

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var origins = sheet.Origins(sheet.Column("vintagedate"));
        var days = sheet.Periods(sheet.Column("date"));
        var values = sheet.Values(sheet.Column("value"));
        var holdsOutturns = sheet.Rows.Any() && sheet.Rows.All(row => days[row].LastDay < origins[row].When.Day);
        if (holdsOutturns)
        {
            sheet.Notes.Add("It holds outturns, which 'archive import' takes.");
            yield break;
        }

        var modelColumn = sheet.Column("uniqueid", "source");
        var variableColumn = sheet.Column("variable");
        var frequencyColumn = sheet.Column("frequency");
        var metricColumn = sheet.Column("metric");
        foreach (var row in sheet.Rows)
        {
            var period = days[row];
            if (frequencyColumn >= 0)
            {
                var frequency = Frequencies.Parse(sheet.RequiredText(row, frequencyColumn), sheet.Place(row));
                period = TimePeriod.Containing(period.FirstDay, frequency);
            }

            var model = sheet.RequiredText(row, modelColumn);
            var variable = sheet.RequiredText(row, variableColumn);
            var origin = origins[row] with { Basis = Basis.Assumed };
            yield return new Claim(model, origin, variable, period, values[row], sheet.Place(row))
            {
                Transform = TransformOf(sheet, row, metricColumn),
            };
        }
    }

    private static string TransformOf(SubmissionSheet sheet, int row, int metricColumn)
    {
        var metric = sheet.Text(row, metricColumn);
        if (metric is "" or "levels")
            return "";

        return sheet.Options.Transform
            ?? throw new RefusalException(
                "submit.metric",
                $"The metric {Words.Quote(metric)} does not say its unit.",
                "Name the transform that the values are in, such as --transform pc1.",
                sheet.Place(row)
            );
    }
}
