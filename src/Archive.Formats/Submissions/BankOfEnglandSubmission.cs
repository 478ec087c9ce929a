using Archive.Core;
using Archive.Formats.Cells;

namespace Archive.Formats.Submissions;

/// <summary>The forecasts of the Bank of England's evaluation package. Periods and vintages are both named by their last day.</summary>
internal sealed class BankOfEnglandSubmission : ISubmissionLayout
{
    private static readonly string[] Columns = ["date", "vintagedate", "variable", "source", "value"];

    public string Name => "boe";

    public bool Heads(string[] keys) => Columns.All(keys.Contains);

    public IEnumerable<Claim> Read(SubmissionSheet sheet)
    {
        var origins = sheet.Origins(sheet.Column("vintagedate"));
        var days = sheet.Periods(sheet.Column("date"));
        var values = sheet.Values(sheet.Column("value"));
        if (sheet.Rows.Any() && sheet.Rows.All(row => days[row].LastDay < origins[row].When.Day))
        {
            sheet.Notes.Add("It holds outturns, which 'archive import' takes.");
            yield break;
        }
        var model = sheet.Column("uniqueid", "source");
        var variable = sheet.Column("variable");
        var frequency = sheet.Column("frequency");
        var metric = sheet.Column("metric");
        foreach (var row in sheet.Rows)
        {
            var period =
                frequency < 0
                    ? days[row]
                    : TimePeriod.Containing(
                        days[row].FirstDay,
                        Frequencies.Parse(sheet.Required(row, frequency), sheet.Place(row))
                    );
            yield return new(
                sheet.Required(row, model),
                origins[row] with
                {
                    Basis = Basis.Assumed,
                },
                sheet.Required(row, variable),
                period,
                values[row],
                sheet.Place(row)
            )
            {
                Transform = sheet.Text(row, metric) is "" or "levels"
                    ? ""
                    : sheet.Options.Transform
                        ?? throw new RefusalException(
                            "submit.metric",
                            $"The metric {Words.Quote(sheet.Text(row, metric))} does not say its unit.",
                            "Name the transform that the values are in, such as --transform pc1.",
                            sheet.Place(row)
                        ),
            };
        }
    }
}
