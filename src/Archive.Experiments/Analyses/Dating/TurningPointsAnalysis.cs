using Archive.Core;
using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Forecasting;

namespace Archive.Experiments.Analyses.Dating;

internal sealed class TurningPointsAnalysis : DatingAnalysis
{
    public override string Kind => "turning-points";

    public override string Summary => "Peaks and troughs by Bry and Boschan's procedure, monthly or quarterly.";

    public override string Takes => "Name the series to date, in levels.";

    public override string Example => "INDPRO --against USREC";

    protected override IEnumerable<Table> Tables(AnalysisTask task)
    {
        DatedSeries[] datings =
        [
            .. task.Series.Select(series => DatedSeries.Of(task, AlignedSeries.Read(task, series), column: 0)),
        ];
        return
        [
            DatingTables.TurningPoints(datings),
            DatingTables.Recessions(datings),
            .. KnownChronology.Compare(task, datings),
        ];
    }
}
