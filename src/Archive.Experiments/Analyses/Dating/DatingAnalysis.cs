using Archive.Experiments.Analyses.Support;
using Archive.Experiments.Settings;

namespace Archive.Experiments.Analyses.Dating;

/// <summary>An analysis that ends in turning points, which it can compare with a known chronology.</summary>
internal abstract class DatingAnalysis : SeriesAnalysis
{
    protected override IEnumerable<Setting> OwnSettings => [.. DatedSeries.Settings, .. KnownChronology.Settings];

    protected override void Check(SettingValues settings)
    {
        base.Check(settings);
        KnownChronology.Check(settings);
    }
}
