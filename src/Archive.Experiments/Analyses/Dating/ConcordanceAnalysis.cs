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

    protected override IEnumerable<Setting> OwnSettings => DatedSeries.Settings;

    protected override (int Min, int Max) SeriesCount => (2, 500);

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
        AlignedSeries[] read = [.. task.Series.Select(series => AlignedSeries.Read(task, series))];
        DatedSeries[] datings = [.. read.Select(series => DatedSeries.Of(task, series, column: 0))];
        Observations[] phases = [.. datings.Select(dated => Observations.Of(dated.Periods[0], dated.Recessions))];
        var turns = DatingTables.TurningPoints(datings);

        var rows = new List<object?[]>();
        for (var first = 0; first < phases.Length; first++)
        {
            for (var second = first + 1; second < phases.Length; second++)
            {
                var pair = AlignedSeries.Of([
                    (task.Series[first], phases[first]),
                    (task.Series[second], phases[second]),
                ]);
                rows.Add(PairRow(pair));
            }
        }

        var untestedNotes = datings
            .Where(dated => dated.Turns.Count == 0)
            .Select(Sentence (dated) => $"{dated.Name} has no turning point, so its pairs have no test.");
        var concordance = new Table("concordance", [PathTables.Series, "other", "n", .. Columns], rows)
        {
            Title = "Concordance of phases",
            Notes = [.. turns.Notes, .. untestedNotes],
        };
        return [concordance, turns with { Notes = [] }];
    }

    private static object?[] PairRow(AlignedSeries pair)
    {
        var concordance = pair.Estimate(() => Concordance.Of(Phases(pair, 0), Phases(pair, 1)));
        return [pair.Series[0], pair.Series[1], pair.Periods.Length, .. Cells(concordance)];
    }

    /// <summary>At a lower frequency, a period is in recession if most of it is.</summary>
    private static double[] Phases(AlignedSeries pair, int column) =>
        Array.ConvertAll(pair.Column(column), share => share > 0.5 ? 1.0 : 0);
}
