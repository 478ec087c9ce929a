using Archive.Core;
using Archive.Econometrics.Dating;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

internal sealed class ConcordanceAnalysis : SeriesAnalysis
{
    public static IEnumerable<string> Columns => ["concordance", "expected", "correlation", "statistic", "p"];

    public override string Kind => "concordance";

    public override string Summary =>
        "How often each pair of series is in the same phase, with a test of independent cycles.";

    public override string Takes => "Name two or more series in levels, or recession indicators.";

    public override string Example => "INDPRO PAYEMS USREC";

    protected override IEnumerable<Setting> Own => Dated.Settings;

    protected override (int, int) SeriesCount => (2, 500);

    public static object?[] Cells(Concordance concordance) =>
        [
            concordance.Index,
            concordance.Expected,
            concordance.Test?.Correlation,
            concordance.Test?.Statistic,
            concordance.Test?.P,
        ];

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        Aligned[] read = [.. task.Series.Select(series => Aligned.Read(task, series))];
        Dated[] datings = [.. read.Select(series => Dated.Of(task, series, 0))];
        Observations[] states = [.. datings.Select(dated => Observations.Of(dated.Periods[0], dated.Recessions))];
        object?[] Pair(int first, int second)
        {
            // At a lower frequency, a period is in recession if most of it is.
            var both = Aligned.Of([(task.Series[first], states[first]), (task.Series[second], states[second])]);
            double[] Phases(int column) => Array.ConvertAll(both.Column(column), share => share > 0.5 ? 1.0 : 0);
            return
            [
                task.Series[first],
                task.Series[second],
                both.Periods.Length,
                .. Cells(both.Estimate(() => Concordance.Of(Phases(0), Phases(1)))),
            ];
        }

        var turns = Dated.Table(datings);
        yield return new(
            "concordance",
            [Paths.Series, "other", "n", .. Columns],
            [
                .. from first in Enumerable.Range(0, states.Length)
                from second in Enumerable.Range(first + 1, states.Length - first - 1)
                select Pair(first, second),
            ]
        )
        {
            Title = "Concordance of phases",
            Notes =
            [
                .. turns.Notes,
                .. datings
                    .Where(dated => dated.Turns.Count == 0)
                    .Select(dated => $"{dated.Name} has no turning point, so its pairs have no test."),
            ],
        };
        yield return turns with
        {
            Notes = [],
        };
    }
}
