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

    protected override IEnumerable<Setting> OwnSettings =>
        [Candidates, .. CoincidentSeries.Settings, .. Screening.Settings];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        Screening.Check(settings);
    }

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        var coincident = new CoincidentSeries(task);
        var patterns = task.Get(Candidates).DefaultIfEmpty($"{task.Series[0].Dataset}/*");
        var screening = new Screening(task, coincident, task.Data.Match(patterns));

        var verdicts = screening.Verdicts();
        if (verdicts.Rows.Count == 0)
        {
            var leftOut = screening.LeftOut.Summary;
            throw new RefusalException(
                "analysis.no_candidates",
                $"No candidate could be tested against {EstimationFailures.ListNames(task.Series)}. {leftOut}".Trim(),
                "Name longer series under 'candidates', or use fewer 'granger_lags'."
            );
        }

        return [verdicts, screening.Directions(), screening.LeftOut.Table];
    }
}
