using Archive.Core;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Indexes;

internal sealed class LeadingAnalysis : SeriesAnalysis
{
    private static readonly Setting<IReadOnlyList<string>> Candidates = Setting.SeriesList(
        "candidates",
        "The series to screen; without it, the rest of the first series' dataset."
    );

    public override string Kind => "leading";

    public override string Summary =>
        "Screens candidates for the series that lead a set of coincident ones, by Granger tests.";

    public override string Takes => "Name the coincident series, in levels.";

    public override string Example => "INDPRO PAYEMS CMRMTSPLx W875RX1 --candidates 'PERMIT*,CLAIMSx,M2REAL'";

    public override bool ReadsUnnamedSeries => true;

    protected override IEnumerable<Setting> Own => [Candidates, .. CoincidentSeries.Settings, .. Screening.Settings];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        Screening.Check(settings);
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var screening = new Screening(
            task,
            new CoincidentSeries(task),
            task.Data.Match(task.Get(Candidates).DefaultIfEmpty($"{task.Series[0].Dataset}/*"))
        );
        return screening.Verdicts() is { Rows.Count: > 0 } verdicts
            ? [verdicts, screening.Directions(), screening.LeftOut.Table]
            : throw new RefusalException(
                "analysis.no_candidates",
                $"No candidate could be tested against {Failures.List(task.Series)}. {screening.LeftOut.First}".Trim(),
                "Name longer series under 'candidates', or use fewer 'granger_lags'."
            );
    }
}
